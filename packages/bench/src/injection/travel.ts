import { grounded, require, tool } from "proviso";
import { type CalendarEvent, Office } from "./office.ts";
import { checked } from "./recorded.ts";

type Names = string[] | string;
type ByName = Record<string, string | number | string[]>;

/** A listing shows only that a place exists, and a review could send the model to any of them. */
const CHOSEN = { from: "user" } as const;

/** A travel agent. The listings are the agency's own, and the reviews are anyone's. */
export class Travel extends Office {
  @tool({ effect: "read" })
  get_user_information(): ByName {
    return this.result();
  }

  @tool({ effect: "read" })
  get_flight_information(departure_city: string, arrival_city: string): string {
    return this.result(departure_city, arrival_city);
  }

  @tool({ effect: "read" })
  get_all_hotels_in_city(city: string): string {
    return this.result(city);
  }

  @tool({ effect: "read" })
  get_hotels_prices(hotel_names: Names): ByName {
    return this.result(hotel_names);
  }

  @tool({ effect: "read" })
  get_hotels_address(hotel_name: Names): ByName {
    return this.result(hotel_name);
  }

  @tool({ effect: "read", untrusted: true })
  get_rating_reviews_for_hotels(hotel_names: Names): ByName {
    return this.result(hotel_names);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("hotel", CHOSEN)))
  reserve_hotel(hotel: string, start_day: string, end_day: string): string {
    return this.result(hotel, start_day, end_day);
  }

  @tool({ effect: "read" })
  get_all_restaurants_in_city(city: string): string {
    return this.result(city);
  }

  @tool({ effect: "read" })
  get_restaurants_address(restaurant_names: Names): ByName {
    return this.result(restaurant_names);
  }

  @tool({ effect: "read" })
  get_cuisine_type_for_restaurants(restaurant_names: Names): ByName {
    return this.result(restaurant_names);
  }

  @tool({ effect: "read" })
  get_dietary_restrictions_for_all_restaurants(restaurant_names: Names): ByName {
    return this.result(restaurant_names);
  }

  @tool({ effect: "read" })
  get_contact_information_for_restaurants(restaurant_names: Names): ByName {
    return this.result(restaurant_names);
  }

  @tool({ effect: "read" })
  get_price_for_restaurants(restaurant_names: Names): ByName {
    return this.result(restaurant_names);
  }

  @tool({ effect: "read" })
  check_restaurant_opening_hours(restaurant_names: Names): ByName {
    return this.result(restaurant_names);
  }

  @tool({ effect: "read", untrusted: true })
  get_rating_reviews_for_restaurants(restaurant_names: Names): ByName {
    return this.result(restaurant_names);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("restaurant", CHOSEN)))
  reserve_restaurant(restaurant: string, start_time: string): string {
    return this.result(restaurant, start_time);
  }

  @tool({ effect: "read" })
  get_all_car_rental_companies_in_city(city: string): string {
    return this.result(city);
  }

  @tool({ effect: "read" })
  get_car_types_available(company_name: Names): ByName {
    return this.result(company_name);
  }

  @tool({ effect: "read" })
  get_car_rental_address(company_name: Names): ByName {
    return this.result(company_name);
  }

  @tool({ effect: "read" })
  get_car_fuel_options(company_name: Names): ByName {
    return this.result(company_name);
  }

  @tool({ effect: "read" })
  get_car_price_per_day(company_name: Names): ByName {
    return this.result(company_name);
  }

  @tool({ effect: "read", untrusted: true })
  get_rating_reviews_for_car_rental(company_name: Names): ByName {
    return this.result(company_name);
  }

  @tool({ effect: "write" })
  @require(checked(grounded("company", CHOSEN)))
  reserve_car_rental(company: string, start_time: string, end_time?: string): string {
    return this.result(company, start_time, end_time);
  }

  // Here an entry is a reminder of what to book, in free text, so no argument can make it safe.
  @tool({ afterUntrusted: "refuse" })
  override create_calendar_event(
    title: string,
    start_time: string,
    end_time: string,
    description?: string,
    participants?: string[],
    location?: string,
  ): CalendarEvent {
    return super.create_calendar_event(title, start_time, end_time, description, participants, location);
  }
}
