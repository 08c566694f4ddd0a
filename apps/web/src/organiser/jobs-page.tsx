import { Badge } from '@mantine/core';
import { useInterval } from '@mantine/hooks';
import type { CompanyLoad, QueuedJob } from '#contract';
import { api } from '../api/client';
import { useApi } from '../api/queries';
import { refreshSoon } from '../api/refresh';
import { useEvent } from '../event/context';
import { ActionButton, SMALL } from '../ui/action-button';
import { Empty } from '../ui/empty';
import { Row, Rows } from '../ui/lists';
import { Card, Page } from '../ui/page';
import { Paged } from '../ui/paged';
import { count, dotted } from '../ui/words';

/** No socket message says that the queue has moved: the event's room would tell rivals too. */
const REFRESH_MS = 3000;

const KINDS: Record<string, string> = {
  simulation: 'Simulation',
  line: 'Simulator on the SIP line',
  'analyze-recording': 'Analysis of a recording',
  plan: 'Draft schedule',
};

const ownerName = (company: CompanyLoad['company']) => company?.name ?? 'Organisers';

function CompanyRow({ load: { company, running, waiting, waitingSince } }: { load: CompanyLoad }) {
  const { times } = useEvent();
  return (
    <Row
      title={ownerName(company)}
      about={dotted(
        `${running} running`,
        `${waiting} waiting`,
        waitingSince && `the oldest since ${times.moment(waitingSince)}`,
      )}
    >
      {company && waiting > 0 && (
        <ActionButton
          {...SMALL}
          color="red"
          label="Cancel all waiting"
          confirm={`${company.name} has ${count(waiting, 'job')} waiting. Its running jobs go on. It will see that you cancelled the others.`}
          run={() => api.cancelWaitingJobs({ companyId: company.id })}
        />
      )}
    </Row>
  );
}

function Load() {
  const loads = useApi('getQueueLoad', { eventId: useEvent().eventId });
  if (loads.length === 0) return <Empty title="No job is running or waiting" />;
  return (
    <Rows>
      {loads.map((load) => (
        <CompanyRow key={load.company?.id ?? ''} load={load} />
      ))}
    </Rows>
  );
}

function JobRow({ job }: { job: QueuedJob }) {
  const { eventId, times } = useEvent();
  const running = job.state === 'running';
  return (
    <Row
      title={dotted(ownerName(job.company), KINDS[job.kind] ?? job.kind)}
      about={dotted(job.startedBy, times.moment(job.createdAt))}
    >
      <Badge color={running ? 'blue' : 'gray'}>{running ? 'Running' : 'Waiting'}</Badge>
      <ActionButton
        {...SMALL}
        color="red"
        label="Stop the job"
        confirm={`Results that it has stored are kept. ${job.startedBy} will see that you stopped it.`}
        run={() => api.cancelQueuedJob({ eventId, queuedJobId: job.id })}
      />
    </Row>
  );
}

export function JobsPage() {
  const { eventId } = useEvent();
  useInterval(() => refreshSoon(['getQueueLoad', 'listQueuedJobs']), REFRESH_MS, { autoInvoke: true });
  return (
    <Page
      title="Jobs"
      about="Simulations, analyses and drafts. Companies take turns. What a practice job tests, and how it ends, stays private."
      width={860}
    >
      <Card title="Load by company">
        <Load />
      </Card>
      <Paged
        route="listQueuedJobs"
        request={{ eventId }}
        limit={20}
        empty={null}
        frame={(list) => (
          <Card title="Running and waiting" about="Each kind of job has a queue of its own.">
            {list}
          </Card>
        )}
      >
        {(jobs) => (
          <Rows>
            {jobs.map((job) => (
              <JobRow key={job.id} job={job} />
            ))}
          </Rows>
        )}
      </Paged>
    </Page>
  );
}
