export type { BodyOptions } from "../mime/context";
export type { Part } from "../mime/parts/part";
export type { Source } from "../streams/source";
export { ParseError } from "../syntax/parse-error";
export { type MultipartEvent, MultipartParser } from "./multipart-parser";
export { parseFormData } from "./parse-form-data";
export { type MultipartOptions, parseMultipart } from "./parse-multipart";
export type { PartInit } from "./part-init";
export { type WriteMultipartOptions, writeMultipart } from "./write-multipart";
