export type { Part } from "../multipart/part";
export type { BodyOptions } from "../multipart/rules";
export type { Source } from "../streams/source";
export { ParseError } from "../syntax/parse-error";
export * from "./fields";
export { parseMessage } from "./message";
export { walk } from "./walk";
