export type { BodyOptions } from "../mime/context";
export type { Part } from "../mime/parts/part";
export type { Source } from "../streams/source";
export { ParseError } from "../syntax/parse-error";
export * from "./fields/index";
export { parseMessage } from "./message";
export { walk } from "./walk";
