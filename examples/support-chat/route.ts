import { conversation, type Model, run } from "proviso";
import { Shop } from "./shop.ts";
import { type User, userById } from "./users.ts";

/** The chat's three handlers. They keep nothing in memory, so any process can serve any request. */
export function chatRoute(model: string | Model) {
  const chat = (id: string, customer?: User) =>
    conversation({
      id,
      caller: customer && { id: customer.id },
      bind: ({ id }) => ({ user: userById(id) }),
      system: `You are a shop's support agent. Today is ${new Date().toDateString()}.`,
      tools: [new Shop()],
      model,
    });
  return {
    load: async (user: User) => Response.json(await chat(`chat/${user.id}`, user).load()),
    send: (user: User, { text, key }: { text: string; key: string }) =>
      run(chat(`chat/${user.id}`, user).send(text, { key })).toResponse(),
    decide({ id: by }: User, { id, call, approve }: { id: string; call: string; approve: boolean }) {
      return run(
        approve === true ? chat(id).approve(call, { by }) : chat(id).deny(call, { by }),
      ).toResponse();
    },
  };
}
