-- AlterTable
ALTER TABLE "CallRecord" ADD COLUMN     "ownAckSeconds" DOUBLE PRECISION,
ADD COLUMN     "ownJitterSeconds" DOUBLE PRECISION;

-- AlterTable
ALTER TABLE "Event" ADD COLUMN     "acks" JSONB NOT NULL DEFAULT '{}';

-- AlterTable
ALTER TABLE "Run" ADD COLUMN     "lineOnly" INTEGER[] DEFAULT ARRAY[]::INTEGER[];

DROP TRIGGER append_only ON "CallRecord";
CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OF
  "sessionId", "technology", "testId", "runId", "ivsId", "source", "simulated",
  "kind", "established", "voice", "msd", "blockedSeconds", "msdSeconds", "time", "notes",
  "ownAckSeconds", "ownJitterSeconds"
  ON "CallRecord" FOR EACH ROW EXECUTE FUNCTION refuse_change();

-- Fills the copy for stored runs, whose entries say it only in words. A simulator's entry cannot be undone, so each stands.
UPDATE "Run" SET "lineOnly" = marked.steps FROM (
  SELECT "runId", array_agg(DISTINCT ("entry" ->> 'step')::int ORDER BY ("entry" ->> 'step')::int) AS steps
  FROM "RunEntry"
  WHERE "source" = 'simulator' AND "entry" ->> 'result' <> 'fail'
    AND "entry" #>> '{evidence,seen}' ~ '\(on the line; the (IVS|PSAP|IVS and PSAP) itself is not observed\)'
  GROUP BY 1
) marked WHERE "id" = marked."runId";
