-- CreateSchema
CREATE SCHEMA IF NOT EXISTS "public";

-- CreateEnum
CREATE TYPE "CredentialKind" AS ENUM ('cookie', 'token');

-- CreateEnum
CREATE TYPE "LinkKind" AS ENUM ('setup', 'invitation', 'reset');

-- CreateEnum
CREATE TYPE "EventRole" AS ENUM ('organiser', 'company_admin', 'tester', 'observer');

-- CreateEnum
CREATE TYPE "CallKind" AS ENUM ('ecall', 'callback', 'resend');

-- CreateEnum
CREATE TYPE "MsdOutcome" AS ENUM ('ok', 'faulty', 'none');

-- CreateEnum
CREATE TYPE "CallSource" AS ENUM ('tester', 'simulator', 'import');

-- CreateEnum
CREATE TYPE "Technology" AS ENUM ('GSM', 'UMTS');

-- CreateEnum
CREATE TYPE "DeviceRole" AS ENUM ('IVS', 'PSAP');

-- CreateEnum
CREATE TYPE "JobState" AS ENUM ('queued', 'running', 'done', 'failed', 'interrupted', 'cancelled');

-- CreateEnum
CREATE TYPE "SessionKind" AS ENUM ('scheduled', 'paired', 'practice');

-- CreateEnum
CREATE TYPE "SessionStatus" AS ENUM ('proposed', 'confirmed', 'declined', 'cancelled');

-- CreateEnum
CREATE TYPE "ReviewState" AS ENUM ('open', 'disputed', 'approved', 'upheld', 'annulled');

-- CreateEnum
CREATE TYPE "Verdict" AS ENUM ('OK', 'NO', 'NA', 'OT');

-- CreateEnum
CREATE TYPE "EntrySource" AS ENUM ('person', 'simulator');

-- CreateEnum
CREATE TYPE "Decision" AS ENUM ('approved', 'disputed');

-- CreateEnum
CREATE TYPE "AttachmentKind" AS ENUM ('upload', 'trace', 'recording');

-- CreateTable
CREATE TABLE "User" (
    "id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "passwordHash" TEXT NOT NULL,
    "admin" BOOLEAN NOT NULL DEFAULT false,
    "demo" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "User_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Credential" (
    "id" UUID NOT NULL,
    "userId" UUID NOT NULL,
    "kind" "CredentialKind" NOT NULL,
    "secretHash" TEXT NOT NULL,
    "name" TEXT NOT NULL DEFAULT '',
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "expiresAt" TIMESTAMPTZ(3),

    CONSTRAINT "Credential_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Link" (
    "id" UUID NOT NULL,
    "kind" "LinkKind" NOT NULL,
    "secretHash" TEXT NOT NULL,
    "email" TEXT,
    "eventId" UUID,
    "companyId" UUID,
    "role" "EventRole",
    "issuerId" UUID,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Link_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Throttle" (
    "key" TEXT NOT NULL,
    "count" INTEGER NOT NULL,
    "resetAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Throttle_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Membership" (
    "userId" UUID NOT NULL,
    "eventId" UUID NOT NULL,
    "companyId" UUID,
    "role" "EventRole" NOT NULL,

    CONSTRAINT "Membership_pkey" PRIMARY KEY ("userId","eventId")
);

-- CreateTable
CREATE TABLE "CalendarLink" (
    "companyId" UUID NOT NULL,
    "userId" UUID NOT NULL,
    "eventId" UUID NOT NULL,
    "secretHash" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "CalendarLink_pkey" PRIMARY KEY ("companyId","userId")
);

-- CreateTable
CREATE TABLE "CallRecord" (
    "id" SERIAL NOT NULL,
    "sessionId" UUID NOT NULL,
    "technology" "Technology" NOT NULL,
    "testId" TEXT,
    "runId" UUID,
    "ivsId" UUID,
    "source" "CallSource" NOT NULL,
    "simulated" BOOLEAN NOT NULL,
    "kind" "CallKind" NOT NULL,
    "established" BOOLEAN NOT NULL,
    "voice" BOOLEAN NOT NULL,
    "msd" "MsdOutcome",
    "blockedSeconds" DOUBLE PRECISION,
    "msdSeconds" DOUBLE PRECISION,
    "time" TEXT,
    "notes" JSONB,
    "traceId" UUID,
    "importId" UUID,
    "line" INTEGER,
    "key" TEXT,
    "author" TEXT NOT NULL,
    "companyId" UUID,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "withdrawnAt" TIMESTAMPTZ(3),

    CONSTRAINT "CallRecord_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "CallImport" (
    "id" UUID NOT NULL,
    "sessionId" UUID NOT NULL,
    "technology" "Technology" NOT NULL,
    "testId" TEXT,
    "name" TEXT NOT NULL,
    "sha256" TEXT NOT NULL,
    "added" INTEGER NOT NULL,
    "known" INTEGER NOT NULL,
    "author" TEXT NOT NULL,
    "companyId" UUID,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "withdrawnAt" TIMESTAMPTZ(3),

    CONSTRAINT "CallImport_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "StagedCalls" (
    "importId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "rows" JSON NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "StagedCalls_pkey" PRIMARY KEY ("importId","position")
);

-- CreateTable
CREATE TABLE "Event" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "venue" TEXT NOT NULL,
    "startsOn" TEXT NOT NULL,
    "endsOn" TEXT NOT NULL,
    "timeZone" TEXT NOT NULL,
    "catalogVersion" TEXT NOT NULL,
    "technologies" "Technology"[],
    "testsInScope" TEXT[],
    "testBeds" TEXT[],
    "timers" JSONB NOT NULL,
    "day" JSONB NOT NULL,
    "kpiThresholds" JSONB NOT NULL,
    "registrationDeadline" TIMESTAMPTZ(3),
    "ifsDeadline" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Event_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Slot" (
    "id" UUID NOT NULL,
    "eventId" UUID NOT NULL,
    "startsAt" TIMESTAMPTZ(3) NOT NULL,
    "endsAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Slot_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Company" (
    "id" UUID NOT NULL,
    "eventId" UUID NOT NULL,
    "name" TEXT NOT NULL,

    CONSTRAINT "Company_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Device" (
    "id" UUID NOT NULL,
    "eventId" UUID NOT NULL,
    "companyId" UUID,
    "role" "DeviceRole" NOT NULL,
    "name" TEXT NOT NULL,
    "simulated" BOOLEAN NOT NULL DEFAULT false,
    "technologies" "Technology"[],
    "longNumber" TEXT,
    "sipAddress" TEXT,
    "parallel" INTEGER NOT NULL DEFAULT 1,
    "unavailableSlotIds" UUID[],
    "withdrawn" BOOLEAN NOT NULL DEFAULT false,
    "ifsDraft" JSONB,

    CONSTRAINT "Device_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DeviceRevision" (
    "id" UUID NOT NULL,
    "deviceId" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "hardware" TEXT NOT NULL,
    "software" TEXT NOT NULL,
    "ifs" JSONB,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "DeviceRevision_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "AuditEntry" (
    "id" SERIAL NOT NULL,
    "eventId" UUID,
    "sessionId" UUID,
    "private" BOOLEAN NOT NULL DEFAULT false,
    "userId" UUID,
    "author" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "detail" JSONB NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "AuditEntry_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Job" (
    "id" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "eventId" UUID NOT NULL,
    "sessionId" UUID,
    "userId" UUID NOT NULL,
    "state" "JobState" NOT NULL DEFAULT 'queued',
    "attempt" INTEGER NOT NULL DEFAULT 0,
    "input" JSONB NOT NULL,
    "progress" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "message" TEXT NOT NULL DEFAULT '',
    "result" JSONB,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "heartbeatAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "finishedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Job_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "LineHost" (
    "id" UUID NOT NULL,
    "address" TEXT NOT NULL,
    "hasTrunk" BOOLEAN NOT NULL,
    "trouble" TEXT,
    "seenAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "LineHost_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "AllowedTarget" (
    "eventId" UUID NOT NULL,
    "target" TEXT NOT NULL,

    CONSTRAINT "AllowedTarget_pkey" PRIMARY KEY ("eventId","target")
);

-- CreateTable
CREATE TABLE "DirectNumber" (
    "sessionId" UUID NOT NULL,
    "number" TEXT NOT NULL,

    CONSTRAINT "DirectNumber_pkey" PRIMARY KEY ("sessionId")
);

-- CreateTable
CREATE TABLE "LineActivity" (
    "jobId" UUID NOT NULL,
    "testId" TEXT NOT NULL,
    "technology" "Technology" NOT NULL,
    "calls" INTEGER NOT NULL DEFAULT 0,
    "question" JSONB,

    CONSTRAINT "LineActivity_pkey" PRIMARY KEY ("jobId","testId")
);

-- CreateTable
CREATE TABLE "Draft" (
    "eventId" UUID NOT NULL,
    "version" UUID NOT NULL,
    "settings" JSONB NOT NULL,
    "changes" JSONB NOT NULL,
    "deviceIds" UUID[],
    "upperBound" INTEGER NOT NULL,
    "optimal" BOOLEAN NOT NULL,
    "edited" BOOLEAN NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Draft_pkey" PRIMARY KEY ("eventId")
);

-- CreateTable
CREATE TABLE "EventProfile" (
    "eventId" UUID NOT NULL,
    "profile" JSONB NOT NULL,

    CONSTRAINT "EventProfile_pkey" PRIMARY KEY ("eventId")
);

-- CreateTable
CREATE TABLE "RecordingPart" (
    "recordingId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "content" BYTEA NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "RecordingPart_pkey" PRIMARY KEY ("recordingId","position")
);

-- CreateTable
CREATE TABLE "SigningKey" (
    "id" UUID NOT NULL,
    "certificates" TEXT NOT NULL,
    "privateKey" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "revokedAt" TIMESTAMPTZ(3),

    CONSTRAINT "SigningKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Report" (
    "id" UUID NOT NULL,
    "eventId" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "subjectId" UUID NOT NULL,
    "revision" INTEGER NOT NULL,
    "title" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "replaces" TEXT,
    "contentHash" TEXT NOT NULL,
    "sessionIds" UUID[],
    "sessionVersions" INTEGER[],
    "json" BYTEA NOT NULL,
    "jsonSha256" TEXT NOT NULL,
    "pdf" BYTEA NOT NULL,
    "pdfSha256" TEXT NOT NULL,
    "keyId" UUID NOT NULL,
    "author" TEXT NOT NULL,
    "issuedAt" TIMESTAMPTZ(3) NOT NULL,
    "replaced" BOOLEAN NOT NULL DEFAULT false,
    "revocationReason" TEXT,

    CONSTRAINT "Report_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "socket_io_attachments" (
    "id" BIGSERIAL NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "payload" BYTEA NOT NULL,

    CONSTRAINT "socket_io_attachments_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Session" (
    "id" UUID NOT NULL,
    "eventId" UUID NOT NULL,
    "kind" "SessionKind" NOT NULL,
    "status" "SessionStatus" NOT NULL,
    "slotId" UUID,
    "testBed" TEXT,
    "pinned" BOOLEAN NOT NULL DEFAULT false,
    "filler" BOOLEAN NOT NULL DEFAULT false,
    "started" BOOLEAN NOT NULL DEFAULT false,
    "sequence" INTEGER NOT NULL DEFAULT 0,
    "version" INTEGER NOT NULL DEFAULT 0,
    "review" "ReviewState" NOT NULL DEFAULT 'open',
    "frozen" JSONB,
    "ruling" JSONB,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Session_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SessionDevice" (
    "sessionId" UUID NOT NULL,
    "deviceId" UUID NOT NULL,
    "accepted" BOOLEAN NOT NULL DEFAULT true,

    CONSTRAINT "SessionDevice_pkey" PRIMARY KEY ("sessionId","deviceId")
);

-- CreateTable
CREATE TABLE "Booking" (
    "deviceId" UUID NOT NULL,
    "slotId" UUID NOT NULL,
    "lane" INTEGER NOT NULL,
    "sessionId" UUID NOT NULL,

    CONSTRAINT "Booking_pkey" PRIMARY KEY ("deviceId","slotId","lane")
);

-- CreateTable
CREATE TABLE "Run" (
    "id" UUID NOT NULL,
    "sessionId" UUID NOT NULL,
    "technology" "Technology" NOT NULL,
    "testId" TEXT NOT NULL,
    "attempt" INTEGER NOT NULL,
    "latest" BOOLEAN NOT NULL DEFAULT true,
    "revisionIds" UUID[],
    "verdict" "Verdict",
    "length" INTEGER NOT NULL DEFAULT 0,
    "simulation" JSONB,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Run_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "RunEntry" (
    "runId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "entry" JSONB NOT NULL,
    "source" "EntrySource" NOT NULL,
    "comment" TEXT,
    "key" TEXT NOT NULL,
    "userId" UUID,
    "author" TEXT NOT NULL,
    "companyId" UUID,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "RunEntry_pkey" PRIMARY KEY ("runId","position")
);

-- CreateTable
CREATE TABLE "Approval" (
    "sessionId" UUID NOT NULL,
    "companyId" UUID NOT NULL,
    "decision" "Decision" NOT NULL,
    "comment" TEXT,
    "author" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Approval_pkey" PRIMARY KEY ("sessionId","companyId")
);

-- CreateTable
CREATE TABLE "Comment" (
    "id" UUID NOT NULL,
    "sessionId" UUID NOT NULL,
    "technology" "Technology",
    "testId" TEXT,
    "text" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "companyId" UUID,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Comment_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Attachment" (
    "id" UUID NOT NULL,
    "sessionId" UUID NOT NULL,
    "technology" "Technology",
    "testId" TEXT,
    "runId" UUID,
    "kind" "AttachmentKind" NOT NULL,
    "name" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "sha256" TEXT NOT NULL,
    "content" BYTEA NOT NULL,
    "author" TEXT NOT NULL,
    "companyId" UUID,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Attachment_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "MsdComparison" (
    "id" UUID NOT NULL,
    "sessionId" UUID NOT NULL,
    "technology" "Technology",
    "testId" TEXT,
    "sentHex" TEXT,
    "receivedHex" TEXT,
    "key" TEXT NOT NULL,
    "secondKey" TEXT,
    "author" TEXT NOT NULL,
    "companyId" UUID,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "MsdComparison_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "User_email_key" ON "User"("email");

-- CreateIndex
CREATE UNIQUE INDEX "Credential_secretHash_key" ON "Credential"("secretHash");

-- CreateIndex
CREATE INDEX "Credential_userId_idx" ON "Credential"("userId");

-- CreateIndex
CREATE UNIQUE INDEX "Link_secretHash_key" ON "Link"("secretHash");

-- CreateIndex
CREATE INDEX "Membership_eventId_idx" ON "Membership"("eventId");

-- CreateIndex
CREATE UNIQUE INDEX "CalendarLink_secretHash_key" ON "CalendarLink"("secretHash");

-- CreateIndex
CREATE UNIQUE INDEX "CallRecord_sessionId_technology_key_key" ON "CallRecord"("sessionId", "technology", "key");

-- CreateIndex
CREATE INDEX "CallImport_sessionId_idx" ON "CallImport"("sessionId");

-- CreateIndex
CREATE UNIQUE INDEX "Slot_eventId_startsAt_key" ON "Slot"("eventId", "startsAt");

-- CreateIndex
CREATE UNIQUE INDEX "Company_eventId_name_key" ON "Company"("eventId", "name");

-- CreateIndex
CREATE INDEX "Device_eventId_idx" ON "Device"("eventId");

-- CreateIndex
CREATE UNIQUE INDEX "DeviceRevision_deviceId_number_key" ON "DeviceRevision"("deviceId", "number");

-- CreateIndex
CREATE INDEX "AuditEntry_eventId_id_idx" ON "AuditEntry"("eventId", "id");

-- CreateIndex
CREATE INDEX "AuditEntry_sessionId_id_idx" ON "AuditEntry"("sessionId", "id");

-- CreateIndex
CREATE INDEX "Job_state_idx" ON "Job"("state");

-- CreateIndex
CREATE INDEX "Job_sessionId_idx" ON "Job"("sessionId");

-- CreateIndex
CREATE INDEX "Job_eventId_idx" ON "Job"("eventId");

-- CreateIndex
CREATE UNIQUE INDEX "DirectNumber_number_key" ON "DirectNumber"("number");

-- CreateIndex
CREATE UNIQUE INDEX "Report_hash_key" ON "Report"("hash");

-- CreateIndex
CREATE UNIQUE INDEX "Report_jsonSha256_key" ON "Report"("jsonSha256");

-- CreateIndex
CREATE UNIQUE INDEX "Report_pdfSha256_key" ON "Report"("pdfSha256");

-- CreateIndex
CREATE INDEX "Report_eventId_id_idx" ON "Report"("eventId", "id");

-- CreateIndex
CREATE UNIQUE INDEX "Report_subjectId_kind_revision_key" ON "Report"("subjectId", "kind", "revision");

-- CreateIndex
CREATE INDEX "Session_eventId_slotId_idx" ON "Session"("eventId", "slotId");

-- CreateIndex
CREATE INDEX "SessionDevice_deviceId_idx" ON "SessionDevice"("deviceId");

-- CreateIndex
CREATE INDEX "Booking_sessionId_idx" ON "Booking"("sessionId");

-- CreateIndex
CREATE UNIQUE INDEX "Run_sessionId_technology_testId_attempt_key" ON "Run"("sessionId", "technology", "testId", "attempt");

-- CreateIndex
CREATE UNIQUE INDEX "Comment_sessionId_key_key" ON "Comment"("sessionId", "key");

-- CreateIndex
CREATE INDEX "Attachment_sessionId_idx" ON "Attachment"("sessionId");

-- CreateIndex
CREATE UNIQUE INDEX "MsdComparison_sessionId_key_key" ON "MsdComparison"("sessionId", "key");

-- AddForeignKey
ALTER TABLE "Credential" ADD CONSTRAINT "Credential_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Link" ADD CONSTRAINT "Link_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Link" ADD CONSTRAINT "Link_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Membership" ADD CONSTRAINT "Membership_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Membership" ADD CONSTRAINT "Membership_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Membership" ADD CONSTRAINT "Membership_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CalendarLink" ADD CONSTRAINT "CalendarLink_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CalendarLink" ADD CONSTRAINT "CalendarLink_userId_eventId_fkey" FOREIGN KEY ("userId", "eventId") REFERENCES "Membership"("userId", "eventId") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CallRecord" ADD CONSTRAINT "CallRecord_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CallRecord" ADD CONSTRAINT "CallRecord_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CallImport" ADD CONSTRAINT "CallImport_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Slot" ADD CONSTRAINT "Slot_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Company" ADD CONSTRAINT "Company_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Device" ADD CONSTRAINT "Device_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Device" ADD CONSTRAINT "Device_companyId_fkey" FOREIGN KEY ("companyId") REFERENCES "Company"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DeviceRevision" ADD CONSTRAINT "DeviceRevision_deviceId_fkey" FOREIGN KEY ("deviceId") REFERENCES "Device"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "AllowedTarget" ADD CONSTRAINT "AllowedTarget_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "DirectNumber" ADD CONSTRAINT "DirectNumber_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Draft" ADD CONSTRAINT "Draft_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Report" ADD CONSTRAINT "Report_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Report" ADD CONSTRAINT "Report_keyId_fkey" FOREIGN KEY ("keyId") REFERENCES "SigningKey"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Session" ADD CONSTRAINT "Session_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Session" ADD CONSTRAINT "Session_slotId_fkey" FOREIGN KEY ("slotId") REFERENCES "Slot"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SessionDevice" ADD CONSTRAINT "SessionDevice_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SessionDevice" ADD CONSTRAINT "SessionDevice_deviceId_fkey" FOREIGN KEY ("deviceId") REFERENCES "Device"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Booking" ADD CONSTRAINT "Booking_deviceId_fkey" FOREIGN KEY ("deviceId") REFERENCES "Device"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Booking" ADD CONSTRAINT "Booking_slotId_fkey" FOREIGN KEY ("slotId") REFERENCES "Slot"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Booking" ADD CONSTRAINT "Booking_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Run" ADD CONSTRAINT "Run_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "RunEntry" ADD CONSTRAINT "RunEntry_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Approval" ADD CONSTRAINT "Approval_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Comment" ADD CONSTRAINT "Comment_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Attachment" ADD CONSTRAINT "Attachment_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "MsdComparison" ADD CONSTRAINT "MsdComparison_sessionId_fkey" FOREIGN KEY ("sessionId") REFERENCES "Session"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
