// headwire/structured: Structured Field Values for HTTP, RFC 9651.

export { ParseError } from "../syntax/parse-error";
export type {
  BareItem,
  BareItemInput,
  Dictionary,
  DictionaryInput,
  FieldLines,
  InnerList,
  Item,
  ItemInput,
  List,
  Member,
  MemberInput,
  Params,
  ParamsInput,
} from "./model";
export { parseDictionary, parseItem, parseList } from "./parse";
export { serializeDictionary, serializeItem, serializeList } from "./serialize";
export { Decimal, DisplayString, Timestamp, Token } from "./values";
