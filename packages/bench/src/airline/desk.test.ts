import { ContractViolation, toolset, withCaller } from "proviso";
import { describe, expect, test } from "vitest";
import { Desk } from "./desk.ts";
import { backEnd, booking, DAY, leg, party, pay, segment } from "./fixtures/small-airline.ts";

type Call = [name: string, args: object];

const book = (changes = {}): Call => ["book_reservation", booking(changes)];
const change = (flights: object[], cabin = "economy", payment_id = "card1"): Call => [
  "update_reservation_flights",
  { reservation_id: "R", cabin, flights, payment_id },
];
const bags = (total_baggages: number, nonfree_baggages: number): Call => [
  "update_reservation_baggages",
  { reservation_id: "R", total_baggages, nonfree_baggages, payment_id: "card1" },
];
const passengers = (size: number): Call => [
  "update_reservation_passengers",
  { reservation_id: "R", passengers: party(size) },
];
const cancel: Call = ["cancel_reservation", { reservation_id: "R" }];
const certificate = (amount: number): Call => ["send_certificate", { user_id: "u", amount }];
const on = (date: string) => ({ flights: [segment("AAA-BBB", date)] });

/** A desk, with assertions on what its contracts do to a call. */
function desk(...changes: Parameters<typeof backEnd>) {
  const system = backEnd(...changes);
  const tools = toolset(new Desk(system));
  return {
    tools,
    async allows(...calls: Call[]) {
      for (const call of calls)
        expect(await tools.call(...call, { caller: { id: "u" } })).toMatchObject({ ok: true });
    },
    async blocks(call: Call, advice: string) {
      const before = system.fork();
      const { text } = await tools.call(...call, { caller: { id: "u" } });
      expect(text).toMatch(/^Precondition failed/);
      expect(text).toContain(advice);
      expect(system).toEqual(before);
    },
  };
}

describe("booking", () => {
  test("takes a known user and one to five passengers", async () => {
    await desk().allows(book({ passengers: party(5), payment_methods: pay({ card1: 500 }) }));
    await desk().blocks(book({ passengers: party(6) }), "one to five");
    await desk().blocks(book({ passengers: [] }), "one to five");
    await desk().blocks(book({ user_id: "nobody" }), "user id");
  });

  test("takes one certificate, one credit card and three gift cards, all from the profile", async () => {
    const paying = (amounts: Record<string, number>) => book({ payment_methods: pay(amounts) });
    await desk().allows(paying({ cert1: 20, card1: 20, gift1: 20, gift2: 20, gift3: 20 }));
    await desk().allows(book({ payment_methods: [...pay({ card1: 50 }), ...pay({ card1: 50 })] }));
    await desk().blocks(paying({ cert1: 50, cert2: 50 }), "at most one certificate");
    await desk().blocks(paying({ card1: 50, card2: 50 }), "one credit card");
    await desk().blocks(paying({ gift1: 25, gift2: 25, gift3: 25, gift4: 25 }), "three gift cards");
    await desk().blocks(paying({ constructor: 100 }), "in the user's profile");
  });

  test.each([
    ["regular", "basic_economy", 0],
    ["regular", "economy", 1],
    ["regular", "business", 2],
    ["silver", "basic_economy", 1],
    ["silver", "economy", 2],
    ["silver", "business", 3],
    ["gold", "basic_economy", 2],
    ["gold", "economy", 3],
    ["gold", "business", 3],
  ] as const)("gives a %s member in %s %i free bags a passenger", async (membership, cabin, free) => {
    const fare = { basic_economy: 40, economy: 100, business: 300 }[cabin];
    const request = { cabin, passengers: party(2), total_baggages: 2 * free + 1 };
    const { allows, blocks } = desk({}, { membership });
    await blocks(book({ ...request, nonfree_baggages: 0 }), "nonfree_baggages must be 1");
    await blocks(book({ ...request, nonfree_baggages: 2 }), "nonfree_baggages must be 1");
    await allows(book({ ...request, nonfree_baggages: 1, payment_methods: pay({ card1: 2 * fare + 50 }) }));
  });

  test("needs flights that make the stated trip", async () => {
    await desk().blocks(book({ flight_type: "round_trip" }), "from AAA to BBB and back");
    await desk().blocks(book({ flights: [leg("AAA-CCC")] }), "from AAA to BBB.");
  });

  test("leaves an unknown flight to the back end", async () => {
    const { text } = await desk().tools.call(...book({ flights: [leg("X")] }), { caller: { id: "u" } });
    expect(text).toBe("X on 2024-05-20 is not on sale.");
  });
});

describe("changing flights", () => {
  test("basic economy may change cabin, and only then its flights", async () => {
    const { allows, blocks } = desk({ cabin: "basic_economy" });
    const other = [leg("AAA-BBB", DAY.later)];
    await blocks(change(other, "basic_economy"), "cannot change its flights");
    await blocks(change(other, "economy"), "cannot change its flights");
    await allows(change([leg("AAA-BBB")], "economy"), change(other, "economy"));
  });

  test("a one-way trip keeps its ends and its type", async () => {
    await desk().allows(change([leg("AAA-CCC"), leg("CCC-BBB", DAY.later)], "business"));
    for (const routes of [["AAA-CCC"], ["CCC-BBB"], ["AAA-BBB", "BBB-AAA"], []])
      await desk().blocks(change(routes.map((route) => leg(route))), "from AAA to BBB,");
  });

  test("a round trip keeps its turning point and its way back", async () => {
    const { allows, blocks } = desk({
      flight_type: "round_trip",
      flights: [segment("AAA-BBB"), segment("BBB-AAA")],
    });
    for (const routes of [["AAA-BBB"], ["AAA-CCC", "CCC-AAA"], ["AAA-BBB", "CCC-AAA"]])
      await blocks(change(routes.map((route) => leg(route))), "from AAA to BBB and back");
    await allows(change([leg("BBB-AAA", DAY.later), leg("AAA-BBB")]));
  });

  test("a cabin change is allowed whatever route is stored", async () => {
    await desk({ destination: "CCC" }).allows(change([leg("AAA-BBB")], "business"));
  });

  test("flights may carry properties copied from a search", async () => {
    await desk().allows(change([{ ...leg("AAA-BBB", DAY.later), origin: "AAA", price: 1 }]));
  });

  test("a card in the profile pays", async () => {
    const flights = [leg("AAA-BBB", DAY.later)];
    await desk().allows(change(flights, "economy", "gift1"));
    await desk().blocks(change(flights, "economy", "cert1"), "credit card or gift card");
    await desk().blocks(change(flights, "economy", "other"), "credit card or gift card");
  });
});

describe("changing bags and passengers", () => {
  test("bags are added and never removed, and those past the allowance are paid for", async () => {
    const { allows, blocks } = desk();
    await blocks(bags(0, 0), "never removed");
    await blocks(bags(2, 1), "nonfree_baggages must be 0");
    await blocks(bags(3, 0), "nonfree_baggages must be 1");
    await allows(bags(2, 0), bags(3, 1));
  });

  test("an upgrade raises the allowance, and a bag paid for before it may stay so", async () => {
    const { allows, blocks } = desk({ total_baggages: 3, nonfree_baggages: 1 });
    await allows(change([leg("AAA-BBB")], "business"));
    await blocks(bags(4, 2), "The free allowance is 4");
    await allows(bags(4, 1), bags(4, 0));
  });

  test("passengers change, and their number does not", async () => {
    await desk().allows(passengers(2));
    for (const size of [1, 3]) await desk().blocks(passengers(size), "number of passengers");
  });
});

describe("cancelling", () => {
  test.each([
    ["a booking 24 hours old", { created_at: "2024-05-14T15:00:00", cabin: "basic_economy" }],
    ["a flight that the airline cancelled", on(DAY.cancelled)],
    ["business class", { cabin: "business" }],
    ["insurance", { insurance: "yes", cabin: "basic_economy" }],
  ] as const)("is allowed for %s", (_, reservation) => desk(reservation).allows(cancel));

  test("is refused otherwise, whatever the membership", async () => {
    await desk({ created_at: "2024-05-14T14:59:59" }, { membership: "gold" }).blocks(cancel, "24 hours");
    await desk(on(DAY.delayed)).blocks(cancel, "24 hours");
  });

  test.each([DAY.landed, DAY.flying])("is refused once a flight has left: %s", async (date) => {
    const flights = [segment("AAA-CCC", date), segment("CCC-BBB", DAY.cancelled)];
    await desk({ cabin: "business", flights }).blocks(cancel, "human agent");
  });

  test("goes by the present cabin", async () => {
    await desk().allows(change([leg("AAA-BBB")], "business"), cancel);
    const { allows, blocks } = desk({ cabin: "business" });
    await allows(change([leg("AAA-BBB")], "economy"));
    await blocks(cancel, "24 hours");
  });

  test("ends all changes", async () => {
    const { allows, blocks } = desk({ insurance: "yes" });
    await allows(cancel);
    for (const call of [cancel, bags(2, 0), passengers(2), change([leg("AAA-BBB")])])
      await blocks(call, "not be cancelled");
  });

  test("holds ordinary code to the same contracts", () => {
    const cancelling = () =>
      withCaller({ id: "u" }, () => new Desk(backEnd()).cancel({ reservation_id: "R" }));
    expect(cancelling).toThrow(ContractViolation);
    expect(cancelling).toThrow("24 hours");
  });
});

describe("compensation", () => {
  const silver = { membership: "silver" } as const;

  test("needs membership, insurance or business class", async () => {
    await desk(on(DAY.cancelled)).blocks(certificate(200), "silver or gold");
    await desk(on(DAY.cancelled), silver).allows(certificate(200));
    await desk({ ...on(DAY.cancelled), insurance: "yes" }).allows(certificate(200));
    await desk({ ...on(DAY.cancelled), cabin: "business" }).allows(certificate(200));
  });

  test.each([DAY.soon, DAY.landed])("needs a disrupted flight: %s", (date) =>
    desk(on(date), silver).blocks(certificate(200), "cancelled or delayed flight"),
  );

  test("is $100 a passenger for a cancelled flight, once", async () => {
    const { allows, blocks } = desk(on(DAY.cancelled), silver);
    await blocks(certificate(100), "Send 200.");
    await allows(certificate(200));
    await blocks(certificate(200), "compensated once");
  });

  test.each([
    [DAY.delayed, cancel],
    [DAY.delayed, change([leg("AAA-BBB")])],
    [DAY.leftLate, bags(2, 0)],
    [DAY.arrivedLate, bags(2, 0)],
  ])("is $50 a passenger for a delay, after a change or cancellation: %#", async (date, amendment) => {
    const { allows, blocks } = desk({ ...on(date), insurance: "yes" });
    await blocks(certificate(100), "only after");
    await allows(amendment);
    await blocks(certificate(200), "Send 100.");
    await allows(certificate(100));
  });
});

test("lookups give what the writes need", async () => {
  const { tools } = desk();
  const get = async (...call: Call) => JSON.parse((await tools.call(...call, { caller: { id: "u" } })).text);
  const schedule = {
    flight_number: "AAA-BBB",
    origin: "AAA",
    destination: "BBB",
    scheduled_departure_time_est: "23:00:00",
    scheduled_arrival_time_est: "01:00:00+1",
  };
  expect(await get("get_user_details", { user_id: "u" })).toEqual(backEnd().user("u"));
  expect(await get("get_reservation_details", { reservation_id: "R" })).toEqual(backEnd().reservation("R"));
  expect(await get("get_flight_status", leg("AAA-BBB", DAY.delayed))).toEqual({
    ...schedule,
    status: "delayed",
  });
  const search = (date: string) => get("search_direct_flight", { origin: "AAA", destination: "BBB", date });
  expect(await search(DAY.soon)).toEqual([{ ...schedule, ...backEnd().flightDay(leg("AAA-BBB")) }]);
  expect(await search(DAY.delayed)).toEqual([]);
  expect((await tools.call("get_flight_status", leg("X"))).text).toBe("There is no flight X on 2024-05-20.");
});

test.each([book(), change([leg("AAA-BBB")]), bags(2, 0), passengers(2), cancel, certificate(200)])(
  "%s is for the caller alone",
  async (name, args) => {
    for (const caller of [{ id: "other" }, undefined])
      expect((await desk().tools.call(name, args, { caller })).text).toContain("Only the user's own");
  },
);
