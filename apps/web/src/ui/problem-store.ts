import { createStore } from '../api/store';

/** The places on the screen that can show an error: the page's, then each open dialog's. */
export const problemPlaces: string[] = [];

/** The error of an action that has no form to show it in. */
export const shownProblem = createStore<{ error: unknown; place?: string } | null>(null);
