-- CreateTable
CREATE TABLE "TestPsap" (
    "deviceId" UUID NOT NULL,
    "address" TEXT NOT NULL,

    CONSTRAINT "TestPsap_pkey" PRIMARY KEY ("deviceId")
);

-- The organiser vouched for one address. A device that moves away and back must be marked again.
CREATE FUNCTION unmark_test_psap() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM "TestPsap" WHERE "deviceId" = NEW.id;
  RETURN NULL;
END $$;

CREATE TRIGGER unmark_test_psap AFTER UPDATE OF "sipAddress" ON "Device"
  FOR EACH ROW WHEN (OLD."sipAddress" IS DISTINCT FROM NEW."sipAddress") EXECUTE FUNCTION unmark_test_psap();
