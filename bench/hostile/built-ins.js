// Reports the work done inside the language's own functions, where coverage counts nothing.

const TypedArray = Object.getPrototypeOf(Uint8Array);

const ofResult = (_self, _args, result) => result.length;
const ofSelf = (self) => self.length;
const ofArgument = (_self, [input]) => input?.byteLength ?? input?.length ?? 0;
const searched = (self, [, from = 0], at) => (at < 0 ? self.length : at) - from;
const { indexOf } = String.prototype;
const searchedText = (self, args) => searched(self, args, indexOf.apply(self, args));
const searchedBack = (self, [, from = self.length], at) => Math.min(from, self.length) - at;
const spliced = (self, [from], removed) => removed.length + (from < 0 ? -from : self.length - from);
const ofRange = (self, [, from = 0, to = self.length]) => to - from;

/** One try at the start counts as nothing if it fails. Backtracking cannot be seen. */
function matched(pattern, [text], match, from) {
  if (match !== null) return match.index + match[0].length - from;
  return pattern.sticky || pattern.source[0] === "^" ? 0 : text.length - from;
}

const each = (names, cost) => Object.fromEntries(names.split(" ").map((name) => [name, cost]));

/** How many elements a call goes over. A string's `slice` and `+` copy nothing in V8. */
const COSTS = [
  [
    TypedArray.prototype,
    {
      set: ofArgument,
      slice: ofResult,
      indexOf: searched,
      lastIndexOf: searchedBack,
      ...each("fill copyWithin", ofRange),
      includes: ofSelf,
    },
  ],
  [
    Array.prototype,
    {
      indexOf: searched,
      lastIndexOf: searchedBack,
      ...each("slice concat join", ofResult),
      ...each("includes unshift reverse", ofSelf),
      splice: spliced,
    },
  ],
  [
    String.prototype,
    {
      indexOf: searched,
      lastIndexOf: searchedBack,
      repeat: ofResult,
      includes: searchedText,
      ...each("split replace replaceAll toLowerCase toUpperCase normalize", ofSelf),
    },
  ],
  [RegExp.prototype, { exec: matched }],
  [String, { fromCharCode: ofResult }],
  [Buffer.prototype, { latin1Slice: ofResult, indexOf: searched }],
  [TextDecoder.prototype, { decode: ofArgument }],
  [TextEncoder.prototype, { encode: ofArgument }],
  [FormData.prototype, { append: (_self, [, value]) => value.size ?? value.length }],
  [globalThis, each("atob btoa", ofArgument)],
];

/**
 * From now on, calls `report` with the elements that each call went over, and with the size of each
 * new array of bytes. Input reaches an engine's memory through `set`, so it is among them.
 * `only` names the methods to watch, which leaves all else at full speed.
 */
export function watchBuiltIns(report, only) {
  for (const [owner, costs] of COSTS) {
    for (const [name, cost] of Object.entries(costs)) {
      if (only && !only.includes(name)) continue;
      const original = owner[name];
      owner[name] = function (...args) {
        const from = cost === matched && (this.sticky || this.global) ? this.lastIndex : 0;
        const result = Reflect.apply(original, this, args);
        report(Math.max(0, cost(this, args, result, from)));
        return result;
      };
    }
  }
  if (only) return;
  globalThis.Uint8Array = new Proxy(Uint8Array, {
    construct(target, args) {
      const bytes = new target(...args);
      if (bytes.buffer !== args[0]) report(bytes.length);
      return bytes;
    },
  });
}
