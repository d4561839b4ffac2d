/** Controls, bidi marks and overrides, line separators, and halves of surrogate pairs. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}\p{Cs}\ufeff]/gu;
const NAMED: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };

const hex = (char: string, digits: number): string =>
  char.charCodeAt(0).toString(16).padStart(digits, "0");

/** Text that can neither command a terminal nor reorder or add a line. */
export function printable(text: string): string {
  return text.replace(
    UNSAFE,
    (char) => NAMED[char] ?? (char <= "\xff" ? `\\x${hex(char, 2)}` : `\\u${hex(char, 4)}`),
  );
}

/** JSON that is as safe to print. JSON.stringify escapes only the C0 controls. */
export function printableJson(value: unknown, indent = 2): string {
  return JSON.stringify(value, null, indent).replace(UNSAFE, (char) =>
    char === "\n" ? char : `\\u${hex(char, 4)}`,
  );
}
