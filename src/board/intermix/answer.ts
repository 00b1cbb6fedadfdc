import type { Args } from '../../commands/command.ts';
import { suggestion } from '../../commands/params.ts';
import { quote, Refusal } from '../../ledger/refusal.ts';
import { RateLimiter } from '../../store/rate-limiter.ts';
import { Call, type Hub } from './call.ts';
import { passChallenge, setChallenge } from './challenge.ts';
import type { Declaration } from './declaration.ts';
import { FUNCTIONS } from './functions/index.ts';
import { parseInputs } from './inputs.ts';
import { asFault, Fault, fault } from './messages.ts';
import { type Reply, writeReply } from './reply.ts';
import { inputsInBody, inputsInQuery, type Request } from './request.ts';
import { invalidState, openState, userOf } from './state.ts';

export interface Answer {
  readonly status: number;
  /** The method that should have been used. */
  readonly allow?: string;
  readonly xml: string;
}

type Ending = Omit<Reply, 'stateID'>;

/** Turns one request into one reply, however it ends. */
export async function answer(hub: Hub, request: Request): Promise<Answer> {
  const call = new Call(hub, request);
  const declared = FUNCTIONS.find(({ name }) => name.toLowerCase() === request.name.toLowerCase());
  const ending = await attempt(call, declared).catch((error): Ending => {
    const { messages, fields } = asFault(error, hub.onBug);
    return { isOk: false, messages, fields };
  });
  const isStateless = ending.messages.some(({ text }) => text === 'invalid stateID');
  const xml = writeReply({ ...ending, stateID: isStateless ? '' : call.newStateID() });
  if (!declared) return { status: 404, xml };
  return declared.method === request.method ? { status: 200, xml } : { status: 405, allow: declared.method, xml };
}

async function attempt(call: Call, declared: Declaration | undefined): Promise<Ending> {
  const { name, method } = call.request;
  const { stateID, ...given } = await admit(call);
  if (!declared) {
    const known = FUNCTIONS.map((each) => each.name);
    throw fault('no such function', `There is no function ${quote(name)}. ${suggestion(name, known, 'There are')}`);
  }
  if (declared.method !== method) throw fault('wrong method', `${declared.name} is called with ${declared.method}.`);
  if (declared.needs !== 'nothing' && !stateID) throw invalidState();
  if (declared.needs === 'login' && !call.state.login) throw fault('login required', 'Call Login first.');
  if (declared.needs !== 'gifkey') return run(call, declared, given);

  const { gifkey_text: guess = '', ...others } = given;
  try {
    await passChallenge(call, guess);
    return await run(call, declared, others);
  } catch (error) {
    const { messages, fields } = asFault(error, call.hub.onBug);
    throw new Fault(messages, { ...fields, ...setChallenge(call) });
  }
}

async function run(call: Call, declared: Declaration, given: Args): Promise<Ending> {
  const { fields = {}, notices = [] } = await declared.run(call, parseInputs(declared.name, declared.inputs, given));
  if (declared.method === 'POST') await call.hub.store.redis.replicated();
  return { isOk: true, messages: [{ text: declared.cases[0] }, ...notices], fields };
}

/** Reads the inputs, takes up the state that they name, and counts the call, even if it is then refused. */
async function admit(call: Call): Promise<Args> {
  const { hub, request, now } = call;
  const { vault } = hub.policy;
  const { inputs, refusal } = inputsOf(request);
  const state = inputs.stateID ? openState(vault, inputs.stateID.trim(), now) : {};
  call.state = state ?? {};
  const { login } = call.state;
  const user = login && (await call.asStranger(({ directory }) => userOf(directory, vault, login)));
  // A user has one allowance for this API and the ledger's together.
  const isWithin = await pace(call, user ? `username:${user.name}` : `address ${request.source}`);
  if (!state || (login && !user)) throw invalidState();
  if (!isWithin) throw new Refusal('tooFast', `That is over ${hub.callsPerMinute} calls in a minute. Wait a minute.`);
  if (refusal) throw refusal;
  return inputs;
}

/** As many as could be read, so that a refusal need not cost the caller their state. */
function inputsOf(request: Request): { inputs: Args; refusal?: Refusal } {
  let inputs: Args = {};
  try {
    inputs = inputsInQuery(request);
    const misplaced = request.method === 'POST' && Object.keys(inputs).find((name) => name !== 'stateID');
    inputs = { ...inputs, ...inputsInBody(request) };
    // URLs end up in logs, and a password must not.
    if (misplaced) throw new Refusal('malformed', `${quote(misplaced)} goes in the body of a POST, not in its URL.`);
    return { inputs };
  } catch (error) {
    if (error instanceof Refusal) return { inputs, refusal: error };
    throw error;
  }
}

async function pace({ hub: { store, callsPerMinute: most }, now }: Call, caller: string): Promise<boolean> {
  return most === undefined || new RateLimiter(store.redis, now).take({ name: 'calls', most, seconds: 60 }, caller);
}
