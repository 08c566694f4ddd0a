-- CreateEnum
CREATE TYPE "Packing" AS ENUM ('none', 'brotli', 'stereo');

-- DropIndex
DROP INDEX "MsdComparison_sessionId_key_key";

-- AlterTable
ALTER TABLE "Comment" ADD COLUMN     "withdrawalReason" TEXT,
ADD COLUMN     "withdrawnAt" TIMESTAMPTZ(3),
ADD COLUMN     "withdrawnBy" TEXT;

-- AlterTable
ALTER TABLE "Attachment" ADD COLUMN     "chargedTo" UUID,
ADD COLUMN     "storedSize" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "withdrawalReason" TEXT,
ADD COLUMN     "withdrawnAt" TIMESTAMPTZ(3),
ADD COLUMN     "withdrawnBy" TEXT,
ALTER COLUMN "content" DROP NOT NULL;

-- AlterTable
ALTER TABLE "MsdComparison" ADD COLUMN     "pairedBy" TEXT,
ADD COLUMN     "receivedPaste" JSONB,
ADD COLUMN     "sentPaste" JSONB,
ADD COLUMN     "withdrawalReason" TEXT,
ADD COLUMN     "withdrawnAt" TIMESTAMPTZ(3),
ADD COLUMN     "withdrawnBy" TEXT;

-- CreateTable
CREATE TABLE "AttachmentPart" (
    "attachmentId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "packing" "Packing" NOT NULL,
    "content" BYTEA NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "AttachmentPart_pkey" PRIMARY KEY ("attachmentId","position")
);

-- CreateTable
CREATE TABLE "StorageQuota" (
    "companyId" UUID NOT NULL,
    "mebibytes" INTEGER NOT NULL,

    CONSTRAINT "StorageQuota_pkey" PRIMARY KEY ("companyId")
);

-- CreateIndex
CREATE INDEX "Attachment_chargedTo_idx" ON "Attachment"("chargedTo");

-- CreateIndex
CREATE INDEX "MsdComparison_sessionId_idx" ON "MsdComparison"("sessionId");

-- A simulator's file counts for the company that last started one in its session.
UPDATE "Attachment" a SET "storedSize" = pg_column_size("content"), "chargedTo" = CASE WHEN "kind" = 'upload' THEN "companyId" ELSE (
  SELECT j."companyId" FROM "Job" j
  WHERE j."sessionId" = a."sessionId" AND j."input" ? 'testIds' AND j."createdAt" <= a."at" ORDER BY j."createdAt" DESC LIMIT 1
) END;

-- A comparison named only the author of its first paste. The audit trail knows which side that was, and who gave the other.
CREATE FUNCTION pg_temp.paste_of(m "MsdComparison", side text, hex text, key text) RETURNS jsonb LANGUAGE sql AS $$
  SELECT jsonb_build_object(
    'id', gen_random_uuid(), 'key', key, 'technology', m."technology", 'testId', m."testId",
    'author', coalesce(a."author", m."author"),
    'companyId', CASE WHEN a."id" IS NULL OR a."author" = m."author" AND a."at" - m."at" < interval '1 second' THEN m."companyId" ELSE p."companyId" END,
    'at', to_char(coalesce(a."at", m."at") AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"'))
  FROM (SELECT) one
  LEFT JOIN LATERAL (
    SELECT * FROM "AuditEntry"
    WHERE m."secondKey" IS NOT NULL AND "sessionId" = m."sessionId" AND "action" = 'msd.added' AND "at" >= m."at"
      AND "detail" ->> side = hex AND "detail" ->> 'testId' IS NOT DISTINCT FROM m."testId"
    ORDER BY "id" LIMIT 1
  ) a ON true
  LEFT JOIN "Membership" p ON p."userId" = a."userId" AND p."eventId" = a."eventId"
  WHERE hex IS NOT NULL
$$;

-- Pairs that exist stay as they are until a person changes them.
UPDATE "MsdComparison" m SET
  "sentPaste" = pg_temp.paste_of(m, 'sentHex', "sentHex", "key"),
  "receivedPaste" = pg_temp.paste_of(m, 'receivedHex', "receivedHex", coalesce("secondKey", "key")),
  "pairedBy" = CASE WHEN "sentHex" IS NOT NULL AND "receivedHex" IS NOT NULL THEN "author" END;

DROP FUNCTION pg_temp.paste_of;
ALTER TABLE "MsdComparison" DROP COLUMN "key", DROP COLUMN "secondKey";

-- Parts are packed already, or did not get smaller.
ALTER TABLE "AttachmentPart" ALTER COLUMN "content" SET STORAGE EXTERNAL;

-- A practice session may be deleted with its logs. Nothing else may, and no log is ever rewritten.
CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  session uuid;
BEGIN
  IF TG_OP = 'DELETE' THEN
    IF TG_TABLE_NAME = 'RunEntry' THEN
      SELECT "sessionId" INTO session FROM "Run" WHERE "id" = OLD."runId";
    ELSIF TG_TABLE_NAME IN ('CallRecord', 'AuditEntry') THEN
      session := OLD."sessionId";
    END IF;
    -- Its deletion marks it cancelled first, so the log of a practice that goes on stays whole too.
    IF EXISTS (SELECT FROM "Session" WHERE "id" = session AND "kind" = 'practice' AND "status" = 'cancelled') THEN
      RETURN OLD;
    END IF;
  END IF;
  RAISE EXCEPTION '% is append-only', TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
END $$;
