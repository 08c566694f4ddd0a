-- Technologies are a catalogue's to name. A trigger that lists a column keeps its type from changing.
DROP TRIGGER append_only ON "CallRecord";
ALTER TABLE "CallRecord" ALTER COLUMN "technology" TYPE TEXT;
ALTER TABLE "CallImport" ALTER COLUMN "technology" TYPE TEXT;
ALTER TABLE "LineActivity" ALTER COLUMN "technology" TYPE TEXT;
ALTER TABLE "Run" ALTER COLUMN "technology" TYPE TEXT;
ALTER TABLE "Comment" ALTER COLUMN "technology" TYPE TEXT;
ALTER TABLE "Attachment" ALTER COLUMN "technology" TYPE TEXT;
ALTER TABLE "MsdComparison" ALTER COLUMN "technology" TYPE TEXT;
ALTER TABLE "Event" ALTER COLUMN "technologies" TYPE TEXT[];
ALTER TABLE "Device" ALTER COLUMN "technologies" TYPE TEXT[];
DROP TYPE "Technology";
CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OF
  "sessionId", "technology", "testId", "runId", "ivsId", "source", "simulated",
  "kind", "established", "voice", "msd", "blockedSeconds", "msdSeconds", "time", "notes",
  "ownAckSeconds", "ownJitterSeconds"
  ON "CallRecord" FOR EACH ROW EXECUTE FUNCTION refuse_change();

-- All that is stored ran under ts103428-1.2.1, the only catalogue there was. This is its hash.
ALTER TABLE "Event" DROP COLUMN "catalogVersion", ADD COLUMN "catalogUses" JSONB NOT NULL
  DEFAULT '[{"hash": "9696fa5b4d570e5feb52d871b0f5605b5fd91a60dbab048f9031737d60751911", "technologies": ["GSM", "UMTS"]}]';
ALTER TABLE "Event" ALTER COLUMN "catalogUses" DROP DEFAULT;
ALTER TABLE "Run" ADD COLUMN "skippedChecks" INTEGER[] DEFAULT ARRAY[]::INTEGER[], ADD COLUMN "catalogHash" TEXT NOT NULL
  DEFAULT '9696fa5b4d570e5feb52d871b0f5605b5fd91a60dbab048f9031737d60751911';
ALTER TABLE "Run" ALTER COLUMN "catalogHash" DROP DEFAULT;
UPDATE "Session" s SET "frozen" = s."frozen" || jsonb_build_object('catalogs', e."catalogUses")
  FROM "Event" e WHERE e."id" = s."eventId" AND s."frozen" IS NOT NULL;

-- CreateTable
CREATE TABLE "Catalog" (
    "hash" TEXT NOT NULL,
    "document" JSONB NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Catalog_pkey" PRIMARY KEY ("hash")
);

-- CreateTable
CREATE TABLE "EventCatalog" (
    "eventId" UUID NOT NULL,
    "hash" TEXT NOT NULL,
    "version" TEXT NOT NULL,
    "adopted" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "EventCatalog_pkey" PRIMARY KEY ("eventId","hash")
);

-- CreateTable
CREATE TABLE "CatalogChange" (
    "id" SERIAL NOT NULL,
    "eventId" UUID NOT NULL,
    "from" TEXT NOT NULL,
    "to" TEXT NOT NULL,
    "differences" JSONB NOT NULL,
    "note" TEXT,
    "author" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "CatalogChange_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "CatalogChange_eventId_id_idx" ON "CatalogChange"("eventId", "id");

-- AddForeignKey
ALTER TABLE "EventCatalog" ADD CONSTRAINT "EventCatalog_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "EventCatalog" ADD CONSTRAINT "EventCatalog_hash_fkey" FOREIGN KEY ("hash") REFERENCES "Catalog"("hash") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CatalogChange" ADD CONSTRAINT "CatalogChange_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE ON "Catalog" FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE ON "CatalogChange" FOR EACH ROW EXECUTE FUNCTION refuse_change();

-- A log means something only under the steps that it was written for.
CREATE TRIGGER keeps_catalog BEFORE UPDATE OF "catalogHash" ON "Run" FOR EACH ROW
  WHEN (OLD."length" > 0 AND NEW."catalogHash" <> OLD."catalogHash") EXECUTE FUNCTION refuse_change();
