import { styleNonce } from './content-policy';
import '@fontsource-variable/inter';
import '@mantine/core/styles.css';
import '@mantine/notifications/styles.css';
import './shell/global.css';
import { MantineProvider } from '@mantine/core';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { queryClient } from './api/cache';
import { resume } from './api/snapshot';
import { followOtherTabs } from './api/user';
import { startSending } from './outbox/sender';
import { Pages } from './pages';
import { keepFocus } from './shell/keep-focus';
import { guardGestures } from './shell/one-gesture';
import { cssVariables, theme } from './shell/theme';
import { Toasts } from './shell/toasts';
import { Boundary } from './ui/boundary';

const app = (
  <StrictMode>
    <MantineProvider
      theme={theme}
      cssVariablesResolver={cssVariables}
      forceColorScheme="light"
      getStyleNonce={() => styleNonce}
    >
      <QueryClientProvider client={queryClient}>
        <BrowserRouter>
          <Toasts />
          <Boundary>
            <Pages />
          </Boundary>
        </BrowserRouter>
      </QueryClientProvider>
    </MantineProvider>
  </StrictMode>
);

guardGestures();
keepFocus();

void resume().then(() => {
  createRoot(document.getElementById('root')!).render(app);
  followOtherTabs();
  startSending();
});
