import { createTheme, type CSSVariablesResolver, type MantineColorsTuple } from '@mantine/core';

const shades = (list: string) => list.split(' ').map((hex) => `#${hex}`) as unknown as MantineColorsTuple;

/** Shade 7 of each colour carries white text, and shade 9 reads on shade 1, at 4.5:1 or more. */
export const theme = createTheme({
  fontFamily: "'Inter Variable', system-ui, sans-serif",
  black: '#18212e',
  primaryShade: 7,
  colors: {
    blue: shades('f0f5fc dfeafa bed4f2 97b9e6 6b99d6 467dc4 2c64ad 1d4f91 173f75 12325d'),
    green: shades('effaf3 d9f3e2 b3e5c6 81d0a2 4fb57c 2b9960 1c824f 166f43 125a37 0e482c'),
    red: shades('fef3f2 fde3e0 fbc9c3 f7a399 ef7365 e04b3b cb3323 b3261a 922016 741c15'),
    yellow: shades('fffaeb fdf0c8 fbe08f f8ca55 f2b229 d9940f b3740a 8f5a09 74480d 5c390e'),
    gray: shades('f6f7f9 eef0f3 e2e5ea d3d8df b9c0ca 949dab 66707f 515b6a 39424f 232b36'),
  },
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  headings: {
    fontWeight: '650',
    sizes: {
      h1: { fontSize: '1.5rem', lineHeight: '1.3' },
      h2: { fontSize: '1.0625rem', lineHeight: '1.4' },
      h3: { fontSize: '0.9375rem', lineHeight: '1.4' },
    },
  },
  components: {
    Badge: { defaultProps: { variant: 'light', radius: 'sm', tt: 'none', fw: 600, fz: 12, lts: 0, px: 8 } },
    Paper: { defaultProps: { radius: 'md' } },
    Modal: { defaultProps: { closeButtonProps: { 'aria-label': 'Close' } } },
    Drawer: { defaultProps: { closeButtonProps: { 'aria-label': 'Close' } } },
    Notification: { defaultProps: { closeButtonProps: { 'aria-label': 'Close' } } },
    InputWrapper: { defaultProps: { inputWrapperOrder: ['label', 'input', 'description', 'error'] } },
    NumberInput: { defaultProps: { hideControls: true } },
    Table: { defaultProps: { verticalSpacing: 'xs' } },
  },
});

export const cssVariables: CSSVariablesResolver = ({ colors }) => ({
  variables: { '--line': colors.gray[2] },
  light: {
    '--mantine-color-dimmed': colors.gray[7],
    '--mantine-color-placeholder': colors.gray[6],
    '--mantine-color-error': colors.red[7],
  },
  dark: {},
});
