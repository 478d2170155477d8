import { type BackEnd, isSameFlight } from "./back-end.ts";
import type {
  Cabin,
  FlightChoice,
  FlightDay,
  Membership,
  PaymentMethod,
  Reservation,
  Trip,
} from "./records.ts";
import type { FlightChange, NewReservation } from "./requests.ts";

const FREE_BAGS: Record<Membership, Record<Cabin, number>> = {
  regular: { basic_economy: 0, economy: 1, business: 2 },
  silver: { basic_economy: 1, economy: 2, business: 3 },
  gold: { basic_economy: 2, economy: 3, business: 3 },
};
const MOST_PAYMENT_METHODS: Record<PaymentMethod["source"], number> = {
  certificate: 1,
  credit_card: 1,
  gift_card: 3,
};
const DAY_MS = 24 * 60 * 60 * 1000;
const DOLLARS_A_PASSENGER = { cancelled: 100, delayed: 50 };

type Party = Pick<Reservation, "user_id" | "cabin" | "passengers">;

/** A party's checked bags: how many there are, its allowance, and how many are beyond that. */
export interface Bags {
  total: number;
  free: number;
  due: number;
}

/** All times are the airline's. Reading them as UTC keeps the host's daylight saving out of their differences. */
const instant = (time: string) => Date.parse(`${time}Z`);

function isLate(actual: string | undefined, date: string, scheduled: string): boolean {
  const [time, days = 0] = scheduled.split("+");
  return actual !== undefined && instant(actual) > instant(`${date}T${time}`) + Number(days) * DAY_MS;
}

/** The questions that the airline's policy asks of the records. The desk's contracts act on the answers. */
export class Policy {
  constructor(private readonly backEnd: BackEnd) {}

  bags({ user_id, cabin, passengers }: Party, total: number): Bags {
    const free = FREE_BAGS[this.backEnd.user(user_id).membership][cabin] * passengers.length;
    return { total, free, due: Math.max(0, total - free) };
  }

  allowsPaymentMix({ user_id, payment_methods }: NewReservation): boolean {
    const ids = new Set(payment_methods.map(({ payment_id }) => payment_id));
    const sources = [...ids].map((id) => this.backEnd.paymentMethod(user_id, id)?.source);
    return Object.entries(MOST_PAYMENT_METHODS).every(
      ([source, most]) => sources.filter((used) => used === source).length <= most,
    );
  }

  /** The ids of the credit cards and gift cards of a reservation's owner. */
  cardsFor(reservationId: string): string[] {
    const { payment_methods } = this.backEnd.user(this.backEnd.reservation(reservationId).user_id);
    return Object.keys(payment_methods).filter((id) => payment_methods[id]?.source !== "certificate");
  }

  keepsFlights({ reservation_id, flights }: FlightChange): boolean {
    const booked = this.backEnd.reservation(reservation_id).flights;
    return (
      flights.length === booked.length &&
      booked.every((segment) => flights.some((choice) => isSameFlight(segment, choice))) &&
      flights.every((choice) => booked.some((segment) => isSameFlight(segment, choice)))
    );
  }

  /** Whether the flights join up into the trip, in the order given or in order of departure. */
  makesTrip(choices: FlightChoice[], { origin, destination, flight_type }: Trip): boolean {
    const legs = choices.flatMap(({ flight_number, date }) => {
      const flight = this.backEnd.flights.get(flight_number);
      return flight ? [{ ...flight, leaves: `${date} ${flight.scheduled_departure_time_est}` }] : [];
    });
    // An unknown flight has no route to judge, and the back end's refusal will name it.
    if (legs.length < choices.length) return true;
    return [legs, legs.toSorted((a, b) => a.leaves.localeCompare(b.leaves))].some(
      (route) =>
        route.every((leg, at) => leg.origin === (route[at - 1]?.destination ?? origin)) &&
        route.some((leg) => leg.destination === destination) &&
        route.at(-1)?.destination === (flight_type === "round_trip" ? origin : destination),
    );
  }

  isPartlyFlown(reservationId: string): boolean {
    const { flights } = this.backEnd.reservation(reservationId);
    return this.hasStatus(flights, "flying") || this.hasStatus(flights, "landed");
  }

  /** Insurance covers only health and weather, but a call gives no reason, so being insured has to be enough. */
  isRefundable(reservationId: string): boolean {
    const { created_at, cabin, insurance, flights } = this.backEnd.reservation(reservationId);
    return (
      instant(this.backEnd.now) - instant(created_at) <= DAY_MS ||
      this.hasStatus(flights, "cancelled") ||
      cabin === "business" ||
      insurance === "yes"
    );
  }

  /** The user's reservations for which membership, insurance or cabin allows compensation. */
  compensable(userId: string): Reservation[] {
    const { membership, reservations } = this.backEnd.user(userId);
    return reservations
      .flatMap((id) => this.backEnd.reservations.get(id) ?? [])
      .filter(
        (reservation) =>
          membership !== "regular" ||
          reservation.insurance === "yes" ||
          this.versions(reservation).some(({ cabin }) => cabin === "business"),
      );
  }

  /** Whether a flight of the reservation was disrupted in this way, counting flights that a change has since replaced. */
  wasHitBy(reservation: Reservation, status: "cancelled" | "delayed"): boolean {
    const flights = this.versions(reservation).flatMap((version) => version.flights);
    return (
      this.hasStatus(flights, status) ||
      (status === "delayed" && flights.some((flight) => this.ranLate(flight)))
    );
  }

  /** The amount of each certificate that the user may be sent, and has not been. */
  certificatesDue(userId: string): number[] {
    const due = this.compensable(userId).flatMap((reservation) => {
      const isAmended = reservation.status === "cancelled" || this.versions(reservation).length > 1;
      const grounds = isAmended ? (["cancelled", "delayed"] as const) : (["cancelled"] as const);
      return grounds
        .filter((status) => this.wasHitBy(reservation, status))
        .map((status) => DOLLARS_A_PASSENGER[status] * reservation.passengers.length);
    });
    for (const sent of this.backEnd.certificatesSent(userId)) {
      if (due.includes(sent)) due.splice(due.indexOf(sent), 1);
    }
    return due;
  }

  private versions(reservation: Reservation): Reservation[] {
    return [...this.backEnd.earlierVersions(reservation.reservation_id), reservation];
  }

  /** A delayed flight loses that status at take-off, and then only its times show the delay. */
  private ranLate(choice: FlightChoice): boolean {
    const flight = this.backEnd.flights.get(choice.flight_number);
    const day = this.backEnd.flightDay(choice);
    if (!flight || !day || day.status === "available") return false;
    return (
      isLate(day.actual_departure_time_est, choice.date, flight.scheduled_departure_time_est) ||
      isLate(day.actual_arrival_time_est, choice.date, flight.scheduled_arrival_time_est)
    );
  }

  private hasStatus(flights: FlightChoice[], status: FlightDay["status"]): boolean {
    return flights.some((flight) => this.backEnd.flightDay(flight)?.status === status);
  }
}
