-- AlterTable
ALTER TABLE "CallRecord" ADD COLUMN     "voiceUntried" BOOLEAN NOT NULL DEFAULT false;
CREATE TRIGGER append_only_voice BEFORE UPDATE OF "voiceUntried"
  ON "CallRecord" FOR EACH ROW EXECUTE FUNCTION refuse_change();
