import { styleNonce } from './content-policy';
import '@fontsource-variable/inter';
import '@mantine/core/styles.css';
import '@mantine/notifications/styles.css';
import './shell/global.css';
import { MantineProvider } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { queryClient } from './api/cache';
import { resume } from './api/snapshot';
import { followOtherTabs } from './api/user';
import { startSending } from './outbox/sender';
import { Pages } from './pages';
import { guardGestures } from './shell/one-gesture';
import { cssVariables, theme } from './shell/theme';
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
          <Notifications position="bottom-right" limit={3} />
          <Boundary>
            <Pages />
          </Boundary>
        </BrowserRouter>
      </QueryClientProvider>
    </MantineProvider>
  </StrictMode>
);

guardGestures();

void resume().then(() => {
  createRoot(document.getElementById('root')!).render(app);
  followOtherTabs();
  startSending();
});

// Browsers offer service workers only over HTTPS and on localhost.
if (import.meta.env.PROD) navigator.serviceWorker?.register('/service-worker.js').catch(() => undefined);
