import { Button, Menu } from '@mantine/core';
import { IconChevronDown, IconDownload } from '@tabler/icons-react';
import type { ReportFormat } from '#contract';
import { notifyProblem } from '../ui/problem';
import { useAction } from '../ui/use-action';

const FORMATS: Partial<Record<ReportFormat, string>> = {
  json: 'JSON',
  xlsx: 'Excel (xlsx)',
  csv: 'CSV',
  junit: 'JUnit XML',
};

function nameOf(response: Response): string {
  const header = response.headers.get('content-disposition') ?? '';
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(header)?.[1];
  return encoded ? decodeURIComponent(encoded) : (/filename="?([^";]+)/.exec(header)?.[1] ?? 'report');
}

/** Fetched, not linked to: a refusal then shows as a message and not as a failed download. */
async function save(response: Response): Promise<void> {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(await response.blob()),
    download: nameOf(response),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** The PDF on a button, and the other formats in its menu. */
export function DownloadMenu({
  label,
  variant = 'default',
  read,
}: {
  label: string;
  variant?: string;
  read: (format: ReportFormat) => Promise<Response>;
}) {
  const action = useAction((format: ReportFormat) => read(format).then(save), {
    local: true,
    onError: notifyProblem,
  });
  return (
    <Button.Group>
      <Button
        size="xs"
        variant={variant}
        leftSection={<IconDownload size={15} />}
        loading={action.isPending}
        onClick={() => action.start('pdf')}
      >
        {label}
      </Button>
      <Menu position="bottom-end" shadow="md" withInitialFocusPlaceholder={false}>
        <Menu.Target>
          <Button size="xs" px={6} variant={variant} aria-label={`${label}: other formats`}>
            <IconChevronDown size={15} />
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          {Object.entries(FORMATS).map(([format, name]) => (
            <Menu.Item key={format} onClick={() => action.start(format as ReportFormat)}>
              {name}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
    </Button.Group>
  );
}
