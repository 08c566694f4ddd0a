/** Declares an action that reaches into the world. The statechart's owner gives it a body with `provide`. */
export const port =
  <Params = undefined>(): ((args: unknown, params: Params) => void) =>
  () => {
    throw new Error('A statechart was started without one of its actions.');
  };
