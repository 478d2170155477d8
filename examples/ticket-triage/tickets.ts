/** A customer's message. */
export interface Ticket {
  id: string;
  text: string;
}

const COMPLAINTS = [
  "I was charged twice this month.",
  "The app crashes when I export a report.",
  "Where can I find my invoice?",
  "Do you have an office in Lisbon?",
  "The login page shows an error.",
];

/** Two hundred made-up tickets, T-1 to T-200. */
export const tickets: Ticket[] = Array.from({ length: 200 }, (_, index) => ({
  id: `T-${index + 1}`,
  text: COMPLAINTS[index % COMPLAINTS.length] as string,
}));
