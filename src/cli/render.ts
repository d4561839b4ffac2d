// The two forms of output. Each is written message by message.

import { printable, printableJson } from "./escape";
import type { FieldReport, MessageReport, PartReport } from "./report";
import { count, size } from "./words";

export interface Totals {
  messages: number;
  fields: number;
  warnings: number;
}

export interface Renderer {
  message(message: MessageReport, index: number): string;
  end(totals: Totals): string;
}

export function jsonRenderer(engine: string): Renderer {
  return {
    message: (message, index) =>
      (index === 0 ? `{\n  "engine": "${engine}",\n  "messages": [\n` : ",\n") +
      printableJson(message).replace(/^/gm, "    "),
    end: () => "\n  ]\n}\n",
  };
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };
const TITLES = {
  request: "Request",
  response: "Response",
  headers: "Fields",
  mail: "Mail",
  multipart: "Multipart with no head",
};
/** A longer name pushes its own value along, not everyone's. */
const NAME_COLUMNS = 26;
const LINE_COLUMNS = 100;

/** All text from the input goes through one of these, which escapes it. */
type Paint = (text: string, style?: keyof typeof STYLES) => string;

function titleLine(message: MessageReport, paint: Paint): string {
  const { kind, method, target, version, status = 0, reason } = message;
  const title = paint(TITLES[kind], "bold");
  const protocol = paint(`${message.protocol ?? "HTTP"}/${version}`, "dim");
  if (kind === "request") return `${title}  ${paint(`${method} ${target}`, "green")} ${protocol}`;
  if (kind !== "response") return title;
  const style = status >= 400 ? "red" : status >= 300 ? "yellow" : "green";
  const outcome = `${String(status).padStart(3, "0")} ${reason}`.trim();
  return `${title}  ${protocol} ${paint(outcome, style)}`;
}

function fieldRows(fields: FieldReport[], paint: Paint): string[] {
  const labels = fields.map(({ name }) => `${printable(name)}:`);
  const width = Math.max(0, ...labels.map(({ length }) => length).filter((n) => n <= NAME_COLUMNS));
  return fields.flatMap(({ value, meaning }, index) => {
    const label = labels[index];
    const gap = " ".repeat(Math.max(width - label.length, 0) + 1);
    const joined = meaning.join(" · ");
    const items = joined && width + joined.length + 5 <= LINE_COLUMNS ? [joined] : meaning;
    return [
      `  ${paint(label, "cyan")}${value && gap}${paint(value)}`,
      ...items.map((item) => `${" ".repeat(width + 3)}${paint(`→ ${item}`, "dim")}`),
    ];
  });
}

function partLabel(part: PartReport, paint: Paint): string {
  const subject = part.fields?.find(({ name }) => /^subject$/i.test(name));
  const facts = [
    part.type && paint(part.type, "cyan"),
    part.name !== undefined && paint(`name "${part.name}"`),
    part.filename !== undefined && paint(`file "${part.filename}"`, "green"),
    subject && paint(`subject "${subject.meaning[0] ?? subject.value}"`),
    part.size !== undefined && paint(size(part.size), "dim"),
  ];
  return facts.filter(Boolean).join("  ");
}

function treeRows(parts: PartReport[], indent: string, paint: Paint): string[] {
  return parts.flatMap((part, index) => {
    const [branch, below] = index === parts.length - 1 ? ["└─ ", "   "] : ["├─ ", "│  "];
    return [
      paint(indent + branch, "dim") + partLabel(part, paint),
      ...treeRows(part.parts ?? [], indent + below, paint),
    ];
  });
}

function messageRows(message: MessageReport, paint: Paint): string[][] {
  const { fields, body, trailers, warnings } = message;
  const sections = [[titleLine(message, paint), ...fieldRows(fields, paint)]];
  if (body) {
    const title = `${paint("Body", "bold")}  ${partLabel(body, paint)}`;
    sections.push([title, ...treeRows(body.parts ?? [], "  ", paint)]);
  }
  if (trailers) sections.push([paint("Trailers", "bold"), ...fieldRows(trailers, paint)]);
  const rows = warnings.map(
    ({ line, message: problem, code }) =>
      `  ${paint(`line ${line}:`, "yellow")} ${paint(problem)} ${paint(`[${code}]`, "dim")}`,
  );
  if (rows.length > 0) sections.push([paint("Warnings", "bold"), ...rows]);
  return sections;
}

export function textRenderer(engine: string, hasColour: boolean): Renderer {
  const paint: Paint = (text, style) =>
    hasColour && style ? `\x1b[${STYLES[style]}m${printable(text)}\x1b[0m` : printable(text);
  return {
    message: (message) =>
      messageRows(message, paint)
        .map((rows) => `${rows.join("\n")}\n\n`)
        .join(""),
    end({ messages, fields, warnings }) {
      const counts = [
        messages > 1 && count(messages, "message"),
        count(fields, "field"),
        warnings > 0 ? count(warnings, "warning") : "no warnings",
        `engine: ${engine}`,
      ];
      return `${paint(counts.filter(Boolean).join(", "), warnings > 0 ? "yellow" : "dim")}\n`;
    },
  };
}
