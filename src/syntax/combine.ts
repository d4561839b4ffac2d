import { equalsIgnoringCase } from "./text";

/** One value for the repeated lines of an HTTP field: RFC 9110 §5.3, and RFC 9113 §8.2.3. */
export function combineValues(name: string, values: readonly string[]): string | undefined {
  if (values.length < 2 || equalsIgnoringCase(name, "set-cookie")) return values[0];
  return values.join(equalsIgnoringCase(name, "cookie") ? "; " : ", ");
}
