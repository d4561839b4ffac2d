import { expect, test } from "vitest";
import { date } from "../../src/mail/index";

test.each([
  ["Tue , 1 Jul 2003 10 : 52 : 37 +0200", "2003-07-01T08:52:37.000Z"],
  ["(a) Tue(b),(c)1(d)Jul(e)2003(f)10(g):(h)52(i)-0130(j)", "2003-07-01T12:22:00.000Z"],
  ["1Jul200310:52EDT", "2003-07-01T14:52:00.000Z"],
  ["1 jul 0310 :52 z", "2003-07-01T10:52:00.000Z"],
  ["1 Jul 103\t10:52 GMT", "2003-07-01T10:52:00.000Z"],
])("the grammar takes %j", (value, instant) => {
  expect(date.parse(value, { strict: true }).instant.toISOString()).toBe(instant);
});

test.each([
  "Tue 1 Jul 2003 10:52 +0200",
  "1 July 2003 10:52 +0200",
  "1 Jul 2003 10:52+0200",
  "1 Jul 2003 10:52 + 0200",
  "1 Jul 2003 10:52 +200",
  "1 Jul 2003 10:52:0 +0200",
  "1 Jul 2003 10:52 CEST",
  "1 Jul 2003 10:52 +0200 x",
])("only a lenient reading takes %j", (value) => {
  expect(date.tryParse(value, { strict: true })).toBeUndefined();
  expect(date.parse(value).instant.toISOString()).toBe("2003-07-01T08:52:00.000Z");
});
