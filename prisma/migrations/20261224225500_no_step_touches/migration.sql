-- AlterTable
ALTER TABLE "Session" DROP COLUMN "stepTouches";
