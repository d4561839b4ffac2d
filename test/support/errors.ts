import { ParseError } from "../../src/index";

/** The ParseError that `action` throws. Any other outcome fails the test. */
export function parseErrorOf(action: () => unknown): ParseError {
  try {
    action();
  } catch (error) {
    if (error instanceof ParseError) return error;
    throw error;
  }
  throw new Error("Expected a ParseError, but nothing was thrown");
}
