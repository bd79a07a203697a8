import { REMEMBERED_TAGS } from "./store.ts";

/*
 * KEYS[1] is one hash with a random epoch, a clock, and the time at which each tag was last invalidated. An entry
 * holds the epoch and time at which its render began. Redis evicts a hash whole or not at all, and a new hash has a
 * new epoch, so a lost invalidation always takes the older entries with it. So does a restart, after which Redis may
 * have loaded an old snapshot: ARGV[1] tells one run of the server from the next, and ARGV[2] is a spare epoch.
 */
const OPEN_STATE = `
if redis.call("HGET", KEYS[1], "run") ~= ARGV[1] then
  redis.call("UNLINK", KEYS[1])
  redis.call("HSET", KEYS[1], "run", ARGV[1], "epoch", ARGV[2], "clock", 0)
end`;

/** KEYS[2] is the entry. Answers with the present stamp and, if it is still good, the entry. */
export const READ = `${OPEN_STATE}
local state = redis.call("HMGET", KEYS[1], "epoch", "clock")
local stamp = state[1] .. " " .. state[2]
local entry = redis.call("HMGET", KEYS[2], "stamp", "tags")
local epoch, began = string.match(entry[1] or "", "(%S+) (%d+)")
if epoch ~= state[1] then return {stamp} end
if began ~= state[2] then
  for tag in string.gmatch(entry[2], "[^\\n]+") do
    if tonumber(redis.call("HGET", KEYS[1], tag) or 0) > tonumber(began) then return {stamp} end
  end
end
return {stamp, redis.call("HGET", KEYS[2], "data")}`;

/** KEYS[1] is the entry here. */
export const WRITE = `
redis.call("HSET", KEYS[1], "stamp", ARGV[1], "tags", ARGV[2], "data", ARGV[3])
redis.call("PEXPIRE", KEYS[1], ARGV[4])`;

/**
 * Without a state there are no good entries, and nothing to do. A full Redis lets a script go on once it has begun
 * with a write that needs no memory, so KEYS[2], which never exists, is removed first.
 */
export const INVALIDATE = `
local size = redis.call("HLEN", KEYS[1])
if size == 0 then return end
if size > ${REMEMBERED_TAGS} then return redis.call("UNLINK", KEYS[1]) end
redis.call("UNLINK", KEYS[2])
local now = redis.call("HINCRBY", KEYS[1], "clock", 1)
for tag in string.gmatch(ARGV[1], "[^\\n]+") do redis.call("HSET", KEYS[1], tag, now) end`;

/** In quotes, a tag has no line ends, and cannot be taken for one of the state's own fields. */
export const listTags = (tags: readonly string[]): string => tags.map((tag) => JSON.stringify(tag)).join("\n");
