import { DataSource } from "typeorm";
import { Order, User } from "./entities.js";

/** SQLite in memory, with two customers who have an order each. */
export async function openDatabase(): Promise<DataSource> {
  const database = await new DataSource({
    type: "sqljs",
    entities: [User, Order],
    synchronize: true,
  }).initialize();
  const [ada, bo] = await database.manager.save(User, [
    { id: "ada", name: "Ada", apiKey: "ada-key" },
    { id: "bo", name: "Bo", apiKey: "bo-key" },
  ]);
  await database.manager.save(Order, [
    { id: "A-1", balance: 5000, customer: ada },
    { id: "A-2", balance: 700, customer: bo },
  ]);
  return database;
}
