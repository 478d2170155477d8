import { toUIMessages } from "proviso/ai-sdk";
import { currentChat } from "../lib/chat";
import { Chat } from "./chat";

export default async function Page() {
  const chat = await currentChat();
  return <Chat stored={toUIMessages(await chat.load())} />;
}
