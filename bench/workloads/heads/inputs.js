import { existsSync, readFileSync } from "node:fs";
import { corpusUrl } from "../../support/workload.js";
import { peerReaders } from "./node-readers.js";

export const BROWSER_REQUEST = [
  "GET /catalog/search?q=walking+boots&size=43&page=2 HTTP/1.1",
  "Host: shop.example.com",
  "Connection: keep-alive",
  'sec-ch-ua: "Chromium";v="130", "Google Chrome";v="130", "Not?A_Brand";v="99"',
  "sec-ch-ua-mobile: ?0",
  'sec-ch-ua-platform: "Windows"',
  "Upgrade-Insecure-Requests: 1",
  "User-Agent: Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/130.0.0.0 Safari/537.36",
  "Accept: text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,*/*;q=0.8",
  "Sec-Fetch-Site: same-origin",
  "Sec-Fetch-Mode: navigate",
  "Sec-Fetch-Dest: document",
  "Referer: https://shop.example.com/catalog/search?q=walking+boots",
  "Accept-Encoding: gzip, deflate, br, zstd",
  "Accept-Language: en-GB,en;q=0.9,de;q=0.8",
  "Cookie: session=7f3c9a1e5b2d48c6a0e4f8b1d7c3a592; theme=dark; basket=3; consent=essential",
];

const CURL_REQUEST = [
  "GET /status HTTP/1.1",
  "Host: api.example.com",
  "User-Agent: curl/8.5.0",
  "Accept: */*",
];

function writtenRequest(name, lines) {
  const text = `${lines.join("\r\n")}\r\n\r\n`;
  const note = `${text.length} bytes, ${lines.length - 1} fields`;
  return { name, input: () => toInput("request", [text], note) };
}

function capturedHeads(kind) {
  const file = corpusUrl(`real-heads/${kind}s.json`);
  if (!existsSync(file)) return [];
  let input;
  function load() {
    const all = JSON.parse(readFileSync(file, "utf8"));
    const texts = acceptedByEveryPeer(kind, all);
    return toInput(kind, texts, `the ${texts.length} of ${all.length} that every peer accepts`);
  }
  return [{ name: `captured ${kind}s`, isCaptured: true, input: () => (input ??= load()) }];
}

/** Each head is parsed twice, to show that it leaves a reused parser ready for the next. */
function acceptedByEveryPeer(kind, texts) {
  return Object.values(peerReaders).reduce((remaining, createReader) => {
    let reader = createReader(kind);
    return remaining.filter((text) => {
      try {
        reader.parse(Buffer.from(text, "latin1"));
        reader.parse(Buffer.from(text, "latin1"));
        return true;
      } catch {
        reader = createReader(kind);
        return false;
      }
    });
  }, texts);
}

function toInput(kind, texts, note) {
  const bytes = texts.reduce((sum, text) => sum + text.length, 0);
  return { data: { kind, texts }, operations: texts.length, bytes, note };
}

/** Named sets of heads, as latin1 strings. One operation is one head. */
export const headSets = [
  writtenRequest("browser request", BROWSER_REQUEST),
  writtenRequest("curl request", CURL_REQUEST),
  ...capturedHeads("request"),
  ...capturedHeads("response"),
];
