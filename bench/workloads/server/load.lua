-- For wrk: sends the bytes of the file that is named after "--", and ends with a summary in JSON.

local bytes

function init(args)
  bytes = assert(io.open(args[1], "rb")):read("*a")
end

function request()
  return bytes
end

function done(summary)
  local errors = summary.errors
  local failed = errors.connect + errors.read + errors.write + errors.status + errors.timeout
  local format = '{"requests":%d,"microseconds":%d,"errors":%d}'
  print(format:format(summary.requests, summary.duration, failed))
end
