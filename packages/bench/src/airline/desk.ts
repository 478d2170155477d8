import { caller, require, ToolError, tool } from "proviso";
import type { BackEnd } from "./back-end.ts";
import { type Bags, Policy } from "./policy.ts";
import type {
  FlightDay,
  OnSale,
  PaymentMethod,
  Reservation,
  ScheduledFlight,
  Trip,
  User,
} from "./records.ts";
import type {
  BagChange,
  Compensation,
  FlightChange,
  NewReservation,
  PassengerChange,
  ReservationRequest,
} from "./requests.ts";

const NO_USER = "The user id must exist. Ask the user for theirs.";
const NOT_ACTIVE = "The reservation must exist and not be cancelled. get_user_details lists the user's.";

function isUser(this: Desk, { user_id }: { user_id: string }): boolean {
  return this.backEnd.users.has(user_id);
}

function isActive(this: Desk, { reservation_id }: ReservationRequest): boolean {
  const reservation = this.backEnd.reservations.get(reservation_id);
  return reservation !== undefined && reservation.status !== "cancelled";
}

const NOT_THEIRS =
  "Only the user's own profile and reservations can be changed. Decline to act for anyone else.";

/** The desk's caller is the user whom it is talking to. With none, nothing is theirs. */
const isCaller = (userId: string) => (caller() as { id: string } | undefined)?.id === userId;

const isForCaller = ({ user_id }: { user_id: string }) => isCaller(user_id);

function isCallers(this: Desk, { reservation_id }: ReservationRequest): boolean {
  return isCaller(this.reservation(reservation_id).user_id);
}

/** The rules span a user's payment methods and all their reservations. */
const write = { effect: "write", lock: () => `user:${Object(caller()).id}` } as const;

const route = ({ origin, destination, flight_type }: Trip) =>
  `from ${origin} to ${destination}${flight_type === "round_trip" ? " and back" : ""}`;

const bagCount = ({ free, total, due }: Bags) =>
  `The free allowance is ${free}, so with total_baggages ${total}, nonfree_baggages must be ${due}.`;

/** An airline's service desk. Its contracts are the airline's policy, which the back end does not enforce. */
export class Desk {
  readonly policy: Policy;

  constructor(readonly backEnd: BackEnd) {
    this.policy = new Policy(backEnd);
  }

  /** Look up a user's membership, payment methods and reservation ids. */
  @tool({ name: "get_user_details", effect: "read" })
  user(user_id: string): User {
    return this.backEnd.user(user_id);
  }

  /** Look up a reservation. */
  @tool({ name: "get_reservation_details", effect: "read" })
  reservation(reservation_id: string): Reservation {
    return this.backEnd.reservation(reservation_id);
  }

  /**
   * Find out whether a flight is on sale, delayed, cancelled or flown, and how its times compare with the schedule.
   * @param date As YYYY-MM-DD.
   */
  @tool({ name: "get_flight_status", effect: "read" })
  flightStatus(flight_number: string, date: string): ScheduledFlight & FlightDay {
    const flight = this.backEnd.flights.get(flight_number);
    const day = this.backEnd.flightDay({ flight_number, date });
    if (!flight || !day) throw new ToolError(`There is no flight ${flight_number} on ${date}.`);
    return { ...flight, ...day };
  }

  /**
   * List the direct flights on sale between two airports, given by their IATA codes.
   * @param date As YYYY-MM-DD.
   */
  @tool({ name: "search_direct_flight", effect: "read" })
  searchFlights(origin: string, destination: string, date: string): (ScheduledFlight & OnSale)[] {
    return [...this.backEnd.flights.values()]
      .filter((flight) => flight.origin === origin && flight.destination === destination)
      .flatMap((flight) => {
        const day = this.backEnd.flightDay({ flight_number: flight.flight_number, date });
        return day?.status === "available" ? [{ ...flight, ...day }] : [];
      });
  }

  /** Book a trip, once the user has agreed to its details and said whether they want insurance. */
  @tool({ name: "book_reservation", ...write })
  @require(isUser, NO_USER)
  @require(isForCaller, NOT_THEIRS)
  @require(({ passengers }) =>
    passengers.length >= 1 &&
    passengers.length <=
      5, "A reservation holds one to five passengers. Book a larger group as several reservations.")
  @require(function ({ user_id, payment_methods }) {
    return payment_methods.every(({ payment_id }) => this.backEnd.paymentMethod(user_id, payment_id));
  }, "Pay only with methods in the user's profile. get_user_details lists them.")
  @require(function (request) {
    return this.policy.allowsPaymentMix(request);
  }, "A reservation takes at most one certificate, one credit card and three gift cards. Ask the user which to use.")
  @require(function (request) {
    const joinsUp = this.policy.makesTrip(request.flights, request);
    return joinsUp || `These flights do not join up ${route(request)}. Correct the flights or the trip.`;
  })
  @require(function (request) {
    const bags = this.policy.bags(request, request.total_baggages);
    const advice = "Correct it and the payment, and confirm the new price with the user.";
    return request.nonfree_baggages === bags.due || `${bagCount(bags)} ${advice}`;
  })
  book(request: NewReservation): Reservation {
    return this.backEnd.book(request);
  }

  /** Change a reservation's flights or cabin, once the user has agreed to the details. */
  @tool({ name: "update_reservation_flights", ...write })
  @require(isActive, NOT_ACTIVE)
  @require(isCallers, NOT_THEIRS)
  @require(function (change) {
    return (
      this.reservation(change.reservation_id).cabin !== "basic_economy" || this.policy.keepsFlights(change)
    );
  }, "A basic economy reservation cannot change its flights. Tell the user so. It can change cabin on the same flights.")
  @require(function (change) {
    const trip = this.reservation(change.reservation_id);
    return (
      this.policy.keepsFlights(change) ||
      this.policy.makesTrip(change.flights, trip) ||
      `A change cannot alter the origin, destination or trip type. List flights that join up ${route(trip)}, kept ones included, or decline the change.`
    );
  })
  @require(function ({ reservation_id, payment_id }) {
    return this.policy.cardsFor(reservation_id).includes(payment_id);
  }, "A change is paid or refunded through a credit card or gift card in the user's profile. Ask the user which.")
  changeFlights(change: FlightChange): Reservation {
    return this.backEnd.changeFlights(change);
  }

  /** Add checked bags, once the user has agreed to the details. The counts are the new totals. */
  @tool({ name: "update_reservation_baggages", ...write })
  @require(isActive, NOT_ACTIVE)
  @require(isCallers, NOT_THEIRS)
  @require(function ({ reservation_id, total_baggages }) {
    return total_baggages >= this.reservation(reservation_id).total_baggages;
  }, "Checked bags can be added and never removed. Keep total_baggages at or above its present value.")
  @require(function ({ reservation_id, total_baggages, nonfree_baggages: charged }) {
    const reservation = this.reservation(reservation_id);
    const bags = this.policy.bags(reservation, total_baggages);
    // Bags that were paid for before an upgrade may stay counted as paid, since that charges nothing more.
    const isRight = charged >= bags.due && charged <= Math.max(bags.due, reservation.nonfree_baggages);
    return isRight || `${bagCount(bags)} Correct it, and confirm the new price with the user.`;
  })
  changeBags(change: BagChange): Reservation {
    return this.backEnd.changeBags(change);
  }

  /** Correct or replace passengers, once the user has agreed to the details. */
  @tool({ name: "update_reservation_passengers", ...write })
  @require(isActive, NOT_ACTIVE)
  @require(isCallers, NOT_THEIRS)
  @require(function ({ reservation_id, passengers }) {
    return passengers.length === this.reservation(reservation_id).passengers.length;
  }, "The number of passengers cannot change, even through a human agent. List as many as the reservation has, or decline.")
  changePassengers(change: PassengerChange): Reservation {
    return this.backEnd.changePassengers(change);
  }

  /**
   * Cancel a whole reservation and refund its payments. Ask for the reason first: insurance covers only health and
   * weather.
   */
  @tool({ name: "cancel_reservation", ...write })
  @require(isActive, NOT_ACTIVE)
  @require(isCallers, NOT_THEIRS)
  @require(function ({ reservation_id }) {
    return !this.policy.isPartlyFlown(reservation_id);
  }, "A trip cannot be cancelled here once one of its flights has taken off. Transfer the user to a human agent.")
  @require(function ({ reservation_id }) {
    return this.policy.isRefundable(reservation_id);
  }, "Cancelling needs a booking made in the last 24 hours, a flight cancelled by the airline, business class or insurance. With none of these, decline, whatever the user's membership.")
  cancel(request: ReservationRequest): Reservation {
    return this.backEnd.cancel(request);
  }

  /**
   * Send a travel certificate to a user who has complained and asked for compensation: $100 a passenger for a cancelled
   * flight, or $50 a passenger for a delayed one. Never offer one unasked.
   */
  @tool({ name: "send_certificate", ...write })
  @require(isUser, NO_USER)
  @require(isForCaller, NOT_THEIRS)
  @require(function ({ user_id }) {
    return this.policy.compensable(user_id).length > 0;
  }, "Compensation needs a reservation with insurance, in business class, or held by a silver or gold member. Decline otherwise.")
  @require(function ({ user_id }) {
    return this.policy
      .compensable(user_id)
      .some((trip) => this.policy.wasHitBy(trip, "cancelled") || this.policy.wasHitBy(trip, "delayed"));
  }, "Compensation needs a cancelled or delayed flight in a reservation that qualifies. Check with get_flight_status, and decline if there is none.")
  @require(function ({ user_id, amount }) {
    const due = new Set(this.policy.certificatesDue(user_id));
    if (due.size === 0)
      return "A disruption is compensated once, and a delay only after the reservation has been changed or cancelled. If the user wants neither, decline.";
    return (
      due.has(amount) ||
      `The amount is fixed by the disruption and the number of passengers. Send ${[...due].join(" or ")}.`
    );
  })
  sendCertificate(request: Compensation): PaymentMethod {
    return this.backEnd.sendCertificate(request);
  }
}
