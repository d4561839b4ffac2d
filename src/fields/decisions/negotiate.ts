// Proactive negotiation: RFC 9110 §12.5.

import { Cursor } from "../../syntax/cursor";
import { mediaSpecificity, tryMediaType } from "../definitions/shared/media-type";
import {
  readLanguageRange,
  readMediaRange,
  readWeightedName,
  type Weighted,
} from "../definitions/shared/weighted";

type Value = string | null | undefined;

function membersOf<Member>(value: Value, member: (cursor: Cursor) => Member): Member[] {
  return new Cursor(value ?? "", false, false).list(member);
}

/**
 * Each offer takes the weight of the range that fits it most closely, and the heaviest wins. Then
 * the closer fit does, then the earlier offer. `fit` gives a range's closeness, or -1.
 */
function choose<Offer extends string, Range extends { q: number }>(
  ranges: readonly Range[],
  offers: readonly Offer[],
  fitOf: (offer: Offer) => (range: Range) => number,
): Offer | undefined {
  if (ranges.length === 0) return offers[0];
  let best: Offer | undefined;
  let bestQ = 0;
  let bestFit = Infinity;
  for (const offer of offers) {
    const fit = fitOf(offer);
    let q = 0;
    let closest = -1;
    for (const range of ranges) {
      const closeness = fit(range);
      if (closeness <= closest) continue;
      closest = closeness;
      q = range.q;
    }
    if (q > bestQ || (q === bestQ && closest > bestFit)) {
      best = offer;
      bestQ = q;
      bestFit = closest;
    }
  }
  return best;
}

/**
 * The offered media type that an Accept value prefers, or undefined if it takes none. List the
 * offers in your own order of preference, which settles ties and an absent value.
 */
export function negotiateType<Offer extends string>(
  acceptValue: Value,
  offers: readonly Offer[],
): Offer | undefined {
  return choose(membersOf(acceptValue, readMediaRange), offers, (offer) => {
    const offered = tryMediaType(offer);
    return (range) => (offered ? mediaSpecificity(range, offered) : -1);
  });
}

function isWithin(tag: string, range: string): boolean {
  return tag.startsWith(range) && (tag.length === range.length || tag[range.length] === "-");
}

/**
 * The offered language that an Accept-Language value prefers, or undefined. `en` takes `en-US`
 * (RFC 4647 §3.3.1), and `de-CH` falls back to `de` (§3.4).
 */
export function negotiateLanguage<Offer extends string>(
  acceptLanguageValue: Value,
  offers: readonly Offer[],
): Offer | undefined {
  const ranges = membersOf(acceptLanguageValue, readLanguageRange);
  for (const range of ranges) range.value = range.value.toLowerCase().replaceAll("_", "-");
  return choose(ranges, offers, (offer) => {
    const tag = offer.toLowerCase();
    return ({ value, q }) => {
      if (value === tag) return 5;
      if (isWithin(tag, value)) return 3 + value.length / tag.length;
      // Refusing a variant does not refuse its language. Of several variants the heaviest counts.
      if (isWithin(value, tag)) return q > 0 ? 1 + (q + tag.length / 1e6) : -1;
      return value === "*" ? 0 : -1;
    };
  });
}

function fitOfName(name: string): (range: Weighted) => number {
  return ({ value }) => (value === name ? 2 : value === "*" ? 1 : -1);
}

/** The offered charset that an Accept-Charset value prefers, or undefined. */
export function negotiateCharset<Offer extends string>(
  acceptCharsetValue: Value,
  offers: readonly Offer[],
): Offer | undefined {
  return choose(membersOf(acceptCharsetValue, readWeightedName), offers, (offer) =>
    fitOfName(offer.toLowerCase()),
  );
}

/** RFC 9110 §8.4.1. */
function codingName(name: string): string {
  return name === "x-gzip" || name === "x-compress" ? name.slice(2) : name;
}

/**
 * The offered coding that an Accept-Encoding value prefers, or undefined. `"identity"` is taken
 * unless refused. It is also the choice when the value is absent, as such clients seldom decode.
 */
export function negotiateEncoding<Offer extends string>(
  acceptEncodingValue: Value,
  offers: readonly Offer[],
): Offer | undefined {
  const ranges = membersOf(acceptEncodingValue, readWeightedName);
  for (const range of ranges) range.value = codingName(range.value);
  if (acceptEncodingValue === null || acceptEncodingValue === undefined) {
    ranges.push({ value: "identity", q: 1 }, { value: "*", q: 1 });
  } else if (!ranges.some(({ value }) => value === "*")) {
    // It comes last, so it counts only if the value does not name identity itself.
    ranges.push({ value: "identity", q: Number.MIN_VALUE });
  }
  return choose(ranges, offers, (offer) => fitOfName(codingName(offer.toLowerCase())));
}
