-- AlterTable
ALTER TABLE "Session" ADD COLUMN     "stepTouches" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "touched" INTEGER NOT NULL DEFAULT 0;

-- CreateIndex
CREATE INDEX "AuditEntry_eventId_private_idx" ON "AuditEntry"("eventId", "private");

CREATE FUNCTION count_touch() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW."touched" := OLD."touched" + 1;
  RETURN NEW;
END $$;

CREATE TRIGGER touch BEFORE UPDATE ON "Session" FOR EACH ROW EXECUTE FUNCTION count_touch();
