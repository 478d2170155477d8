import { run } from "proviso";
import { fromUIMessages, toUIMessageResponse } from "proviso/ai-sdk";
import { currentChat } from "../../../lib/chat";

export async function POST(request: Request) {
  const { messages } = await request.json();
  return toUIMessageResponse(run(fromUIMessages(await currentChat(), messages)));
}
