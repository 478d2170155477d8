// Sign in as a customer in one window, and as the supervisor in a private one. Restart the server whenever you like.
import { configure } from "proviso";
import { postgresJournal } from "proviso/postgres";
import { scriptedAgent } from "./scripted-agent.ts";
import { supportServer } from "./server.ts";

const { DATABASE_URL, PORT = "3000", PROVISO_MODEL } = process.env;
if (DATABASE_URL) configure({ journal: postgresJournal(DATABASE_URL) });

const server = supportServer(PROVISO_MODEL || scriptedAgent).listen(Number(PORT), "127.0.0.1", () =>
  console.log(`Open http://127.0.0.1:${Object(server.address()).port}`),
);
