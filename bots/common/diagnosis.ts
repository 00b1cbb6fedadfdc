const NO_ANSWER = 'could not be reached';

export const unreachable = (provider: string, cause: unknown): Error =>
  new Error(`${provider} ${NO_ANSWER} (${cause})`);

/** For `diagnose`: adds what to mend. A provider that gave no answer has found nothing wrong with the settings. */
export const mend =
  (advice: string) =>
  ({ message }: Error): never => {
    throw new Error(`${message}. ${message.includes(NO_ANSWER) ? 'Check the network.' : advice}`);
  };
