-- AlterTable
ALTER TABLE "Job" DROP COLUMN "heartbeatAt",
ADD COLUMN     "companyId" UUID,
ADD COLUMN     "turn" INTEGER NOT NULL DEFAULT 1;

-- Jobs from before this belong to their starter's company, and those that have not ended take turns too.
UPDATE "Job" job SET "companyId" = member."companyId"
FROM "Membership" member WHERE member."userId" = job."userId" AND member."eventId" = job."eventId";

UPDATE "Job" job SET turn = placed.turn
FROM (
  SELECT id, 2 * row_number() OVER (PARTITION BY kind, "eventId", "companyId" ORDER BY "createdAt", id) - 1 AS turn
  FROM "Job" WHERE state IN ('queued', 'running')
) placed WHERE placed.id = job.id;
