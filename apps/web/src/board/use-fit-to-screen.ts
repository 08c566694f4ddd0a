import { useLayoutEffect, useRef } from 'react';

/** From this width on, a screen is taken to hang on a wall, where nobody scrolls. */
const WALL_WIDTH = 1200;
/** The width that the page is laid out for, when it has room to be large. */
const NATURAL_WIDTH = 1400;
const LEAST_ZOOM = 0.6;

/** Zooms an element to the largest size at which all of it is on the screen. */
export function useFitToScreen<Element extends HTMLElement>() {
  const ref = useRef<Element>(null);
  useLayoutEffect(() => {
    const element = ref.current!;
    function fit() {
      element.style.zoom = '';
      if (innerWidth < WALL_WIDTH) return;
      const overflows = () => element.getBoundingClientRect().bottom + scrollY > innerHeight;
      for (let zoom = innerWidth / NATURAL_WIDTH; zoom >= LEAST_ZOOM; zoom *= 0.97) {
        element.style.zoom = zoom.toFixed(3);
        if (!overflows()) return;
      }
    }
    // The parent's too: a notice above the element moves it down.
    const observer = new MutationObserver(fit);
    observer.observe(element.parentElement!, { childList: true, characterData: true, subtree: true });
    addEventListener('resize', fit);
    fit();
    return () => {
      observer.disconnect();
      removeEventListener('resize', fit);
    };
  }, []);
  return ref;
}
