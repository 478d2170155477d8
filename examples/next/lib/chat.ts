import { cookies } from "next/headers";
import { conversation } from "proviso";
import { model } from "./model";
import { Orders } from "./orders";

const orders = new Orders();

/** The visitor's conversation. The cookie stands in for your own sign-in. */
export async function currentChat() {
  const user = (await cookies()).get("user")?.value || "guest";
  return conversation({
    id: `support/${user}`,
    caller: { id: user },
    model,
    system: "You are the support desk of a shop.",
    tools: [orders],
  });
}
