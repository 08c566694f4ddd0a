-- CreateEnum
CREATE TYPE "Fault" AS ENUM ('IVS', 'PSAP', 'network', 'testbed', 'unclear');

-- AlterTable
ALTER TABLE "Session" ADD COLUMN     "withdrawn" JSONB;

-- AlterTable
ALTER TABLE "Run" ADD COLUMN     "fault" "Fault",
ADD COLUMN     "undone" BOOLEAN NOT NULL DEFAULT false;

-- CreateTable
CREATE TABLE "FaultClaim" (
    "runId" UUID NOT NULL,
    "companyId" UUID NOT NULL,
    "length" INTEGER NOT NULL,
    "fault" "Fault" NOT NULL,
    "author" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "FaultClaim_pkey" PRIMARY KEY ("runId","companyId")
);

-- AddForeignKey
ALTER TABLE "FaultClaim" ADD CONSTRAINT "FaultClaim_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Each undo takes back one entry, so nothing stands where half of the log is undos.
UPDATE "Run" r SET "undone" = true
WHERE "verdict" IS NULL AND "length" > 0
  AND "length" = 2 * (SELECT count(*) FROM "RunEntry" WHERE "runId" = r."id" AND "entry" ->> 'type' = 'undo');
