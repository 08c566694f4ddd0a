-- A call can be withdrawn, and nothing else about it changes.
CREATE TRIGGER append_only BEFORE DELETE OR UPDATE OF
  "sessionId", "technology", "testId", "runId", "ivsId", "source", "simulated",
  "kind", "established", "voice", "msd", "blockedSeconds", "msdSeconds", "time", "notes"
  ON "CallRecord" FOR EACH ROW EXECUTE FUNCTION refuse_change();
