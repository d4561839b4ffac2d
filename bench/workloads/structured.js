import { createHash } from "node:crypto";
import { checksum, importBuilt } from "../support/workload.js";

const digest = (algorithm, text) => createHash(algorithm).update(text).digest("base64");

/** Values in the shape of Fetch metadata, client hints, Cache-Status, signatures and the like. */
const VALUES = {
  Item: [
    "?0",
    "?1",
    '"Windows"',
    '"15.0.0"',
    "navigate",
    "same-origin",
    "1920",
    "1.25",
    "@1688169599",
    'require-corp; report-to="coep"',
    '"8e03978e-40d5-43e8-bc93-6894a57f9324"',
    '%"Caf%c3%a9 men%c3%bc"',
    `:${digest("sha256", "dictionary")}:`,
  ],
  List: [
    '"Chromium";v="130", "Google Chrome";v="130", "Not?A_Brand";v="99"',
    '"Microsoft Edge";v="129.0.2792.89", "Not=A?Brand";v="8.0.0.0"',
    "Sec-CH-UA-Platform-Version, Sec-CH-UA-Model, Sec-CH-Prefers-Color-Scheme",
    'OriginCache; hit; ttl=1100, "Edge CDN"; fwd=uri-miss; fwd-status=200; stored',
    'proxy.example.net; error=http_response_timeout; next-hop="10.1.2.3"',
    '"burst";q=100;w=60, "daily";q=1000;w=86400',
    "prefetch;prerender",
    '("en" "fr");q=0.8, ("de")',
  ],
  Dictionary: [
    "u=0, i",
    "u=4",
    "max-age=600, stale-while-revalidate=30, must-revalidate",
    'camera=(), geolocation=(self "https://maps.example.com"), microphone=(), fullscreen=*',
    'default="https://reports.example.com/main", csp="https://reports.example.com/csp"',
    `sha-256=:${digest("sha256", "body")}:`,
    'sig1=("@method" "@authority" "@path" "content-digest");created=1618884473;keyid="key-1"',
    `sig1=:${digest("sha512", "signature")}:`,
    'match="/app/*/main.js", match-dest=("script"), id="v42"',
  ],
};

/** Folds the values that both packages give the same type. The others count as one. */
function bareSum(value) {
  if (typeof value === "string") return checksum(value);
  return Number.isInteger(value) ? value % 1024 : 1;
}

const LIBRARIES = [
  {
    name: "headwire",
    role: "subject",
    target: { ratio: 1 },
    load: () => importBuilt("structured"),
    getValue: (member) => member.value,
    getParams: (member) => member.params,
  },
  {
    name: "structured-headers",
    role: "peer",
    load: () => import("structured-headers"),
    getValue: (member) => member[0],
    getParams: (member) => member[1],
  },
];

function parsing({ getValue, getParams }, parse, _serialize, values, type) {
  function memberSum(member) {
    const value = getValue(member);
    return getParams(member).size + (Array.isArray(value) ? membersSum(value) : bareSum(value));
  }
  function membersSum(members) {
    let sum = 0;
    for (const member of members.values()) sum += memberSum(member);
    return sum;
  }
  const fieldSum = type === "Item" ? memberSum : membersSum;
  return () => values.reduce((sum, value) => sum + fieldSum(parse(value)), 0);
}

function serialising(_library, parse, serialize, values) {
  const parsed = values.map((value) => parse(value));
  return () => parsed.reduce((sum, value) => sum + checksum(serialize(value)), 0);
}

function group(verb, makeRun, type) {
  return {
    name: `${verb} a structured ${type}`,
    input: () => ({ data: VALUES[type], operations: VALUES[type].length }),
    contenders: LIBRARIES.map((library) => ({
      name: library.name,
      role: library.role,
      target: library.target,
      async prepare(values) {
        const { [`parse${type}`]: parse, [`serialize${type}`]: serialize } = await library.load();
        return {
          run: makeRun(library, parse, serialize, values, type),
          answer: () => values.map((value) => serialize(parse(value))),
        };
      },
    })),
  };
}

/** @type {import("../support/workload.js").Group[]} */
export default Object.keys(VALUES).flatMap((type) => [
  group("parse", parsing, type),
  group("serialise", serialising, type),
]);
