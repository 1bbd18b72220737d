-- Arguments: the status that every reply must have, a file with the start of a
-- request, a file with one last header a line, and the size of the body. Requests take turns.
local threads, requests, turn, expected = {}, {}, 0, nil

function setup(thread)
	table.insert(threads, thread)
	thread:set("seed", os.time() + #threads)
end

function init(args)
	expected, wrong = tonumber(args[1]), 0
	local start = assert(io.open(args[2], "rb")):read("*a")
	for line in io.lines(args[3]) do
		requests[#requests + 1] = start .. line .. "\r\n\r\n" .. string.rep("1", tonumber(args[4]))
	end
	math.randomseed(seed)
	turn = math.random(#requests)
end

function request()
	turn = turn % #requests + 1
	return requests[turn]
end

-- wrk's own count would let a redirect to the sign-in page pass as a success.
function response(status, _, body)
	if status ~= expected or (status == 200 and body ~= "ok") then
		wrong, example = wrong + 1, status
	end
end

function done(summary, latency)
	local total, status, e = 0, 0, summary.errors
	for _, thread in ipairs(threads) do
		total, status = total + thread:get("wrong"), thread:get("example") or status
	end
	print(string.format('RESULT {"requests":%d,"micros":%d,"p99":%d,"wrong":%d,"status":%d,"broken":%d}',
		summary.requests, summary.duration, latency:percentile(99), total, status,
		e.connect + e.read + e.write + e.timeout))
end
