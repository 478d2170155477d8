import { lazyPattern } from "../base/lazy-pattern.ts";

// Each pattern can start only where a run of its characters does, or has bounded repeats, so none backtracks far.

const KEY = new RegExp(
  [
    String.raw`(?<![\w-])(?:sk|pk|rk)[-_][\w-]{16,}`,
    String.raw`(?<![\w-])(?:gh[pousr]_|github_pat_|glpat-|xox[abeprs]-|npm_|hf_|tvly-|gsk_|AIza)[\w-]{16,}`,
    String.raw`(?<![\w-])A[KS]IA[A-Z0-9]{16}\b`,
    String.raw`(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*`,
    String.raw`(?<=\b[Bb]earer )[\w.~+/-]{16,}=*`,
    // A block that is cut short is scrubbed as far as it goes.
    String.raw`-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----[\w\s+/=\\]*(?:-----END [A-Z ]{0,20}PRIVATE KEY-----)?`,
  ].join("|"),
  "g",
);
const EMAIL = lazyPattern(
  String.raw`(?<![\p{L}\p{M}\p{N}._%+-])(?:[\p{L}\p{M}\p{N}._%+-]+')?[\p{L}\p{M}\p{N}._%+-]+@[\p{L}\p{M}\p{N}-]{1,63}(?:\.[\p{L}\p{M}\p{N}-]{1,63}){0,8}\.[\p{L}\p{M}]{2,24}`,
  "gu",
);
const PHONE = lazyPattern(
  String.raw`(?<![\w+])\+\d(?:[\p{Zs}.()-]{0,2}\d){7,14}(?!\d)|(?<![\w.-])(?:1[\p{Zs}.-])?(?:\(\d{3}\)\p{Zs}?|\d{3}[\p{Zs}.-])\d{3}[\p{Zs}.-]\d{4}(?![\w-])|(?<![\w.-])0\d{2,4}[\p{Zs}-]\d{3,4}[\p{Zs}-]?\d{3,4}(?![\w-])`,
  "gu",
);
// The fraction of about one floating-point number in twenty would pass for a card number.
const DIGIT_GROUPS = lazyPattern(String.raw`(?<!\d)(?!(?<=\d\.)\d{13})\d+(?:[\p{Zs}-]\d+){0,1000}`, "gu");

function isCardNumber(digits: string): boolean {
  if (digits.length < 13 || digits.length > 19 || !/^[2-6]/.test(digits)) return false;
  const luhn = [...digits].reverse().reduce((sum, digit, at) => {
    const value = Number(digit) * (at % 2 === 0 ? 1 : 2);
    return sum + (value > 9 ? value - 9 : value);
  }, 0);
  return luhn % 10 === 0;
}

/** A card number may have other numbers beside it, such as its expiry, so each stretch of groups is tried. */
function withoutCards(run: string): string {
  const groups = run.split(/(?=\D)/);
  let result = "";
  for (let from = 0; from < groups.length; from++) {
    const group = groups[from] as string;
    const length = [5, 4, 3, 2, 1].find(
      (count) =>
        from + count <= groups.length &&
        isCardNumber(
          groups
            .slice(from, from + count)
            .join("")
            .replace(/\D/g, ""),
        ),
    );
    result += length ? `${group.replace(/\d+/, "")}[card]` : group;
    from += (length ?? 1) - 1;
  }
  return result;
}

/**
 * Redactors for `redact`. Each takes time in proportion to its text. They find the usual forms, not every form.
 * @example run(job, { redact: [patterns.keys, patterns.emails] })
 */
export const patterns = {
  /** API keys with well-known prefixes, bearer tokens, JSON web tokens and private key blocks. */
  keys: (text: string): string => text.replace(KEY, "[key]"),
  emails: (text: string): string => text.replace(EMAIL(), "[email]"),
  /** Numbers that start with `+`, and national ones that are written in groups. */
  phones: (text: string): string => text.replace(PHONE(), "[phone]"),
  /** 13 to 19 digits, grouped or not, that pass the Luhn check. */
  cards: (text: string): string =>
    text.replace(DIGIT_GROUPS(), (run) => (run.length < 13 ? run : withoutCards(run))),
};
