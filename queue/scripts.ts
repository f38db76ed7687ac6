import { CANCELLED_DATA } from './protocol';

/** Milliseconds for which Redis remembers a cancelled job that it no longer holds. */
const CANCELLED_FOR = 3_600_000;

/**
 * Begins a script with a write that changes nothing. A replica refuses it, where
 * it would give stale answers. And a full Redis lets a script go on once it has
 * written. The key is within the queue's own, as an ACL may demand.
 */
export const AS_WRITE = `
do
  local reply = redis.pcall('DEL', KEYS[1] .. ':none')
  if type(reply) == 'table' and string.find(reply.err, 'READONLY') then return reply end
end
`;

/** Sets the key for ARGV[1] milliseconds. */
export const HEARTBEAT = `${AS_WRITE}
redis.call('SET', KEYS[1], 1, 'PX', ARGV[1])`;

// These do for many jobs at once, and atomically, what BullMQ does for one in
// several steps. KEYS are the prefixes of jobs and of marks, then the channel.

export const LOOK_UP = `${AS_WRITE}
local reports = {}
for i, id in ipairs(ARGV) do
  local job = redis.call('HMGET', KEYS[1] .. id, 'name', 'finishedOn', 'returnvalue', 'failedReason', 'cancelled')
  if job[5] or redis.call('EXISTS', KEYS[2] .. id) == 1 then reports[i] = {id, 'cancelled'}
  elseif not job[1] then reports[i] = {id, 'unknown'}
  elseif not job[2] then reports[i] = {id, 'pending'}
  elseif job[3] then reports[i] = {id, 'done', cjson.decode(job[3])}
  else reports[i] = {id, 'failed', job[4]} end
end
return reports`;

/**
 * The ids follow a token, by which a script that is sent again knows its own marks.
 * The job is marked too, since its result may be kept for longer than the mark.
 */
export const MARK_CANCELLED = `${AS_WRITE}
local marked = {}
for i = 2, #ARGV do
  local id = ARGV[i]
  local job = redis.call('HMGET', KEYS[1] .. id, 'name', 'finishedOn', 'cancelled')
  if job[1] and not job[2] and not job[3] and redis.call('SET', KEYS[2] .. id, ARGV[1], 'NX', 'PX', ${CANCELLED_FOR}) then
    redis.call('HSET', KEYS[1] .. id, 'data', '${JSON.stringify(CANCELLED_DATA)}', 'cancelled', 1)
    redis.pcall('PUBLISH', KEYS[3], cjson.encode({{id, 'cancelled'}}))
  end
  if redis.call('GET', KEYS[2] .. id) == ARGV[1] then marked[#marked + 1] = id end
end
return marked`;

/** Takes the place of each job that has not arrived. BullMQ adds none whose key exists. */
export const BAR = `${AS_WRITE}
for _, id in ipairs(ARGV) do
  if redis.call('EXISTS', KEYS[1] .. id) == 0 then
    redis.call('HSET', KEYS[1] .. id, 'cancelled', 1)
    redis.call('PEXPIRE', KEYS[1] .. id, ${CANCELLED_FOR})
  end
end`;

export const FORGET = `
for _, id in ipairs(ARGV) do
  if redis.call('ZREM', KEYS[1] .. 'completed', id) == 1 or redis.call('ZREM', KEYS[1] .. 'failed', id) == 1 then
    redis.call('DEL', KEYS[1] .. id)
  end
end`;
