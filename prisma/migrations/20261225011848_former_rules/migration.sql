-- CreateTable
CREATE TABLE "FormerRules" (
    "id" SERIAL NOT NULL,
    "eventId" UUID NOT NULL,
    "until" TIMESTAMPTZ(3) NOT NULL,
    "assumed" BOOLEAN NOT NULL DEFAULT false,
    "timers" JSONB NOT NULL,
    "kpiThresholds" JSONB NOT NULL,
    "catalogUses" JSONB NOT NULL,
    "technologies" TEXT[],
    "testsInScope" TEXT[],

    CONSTRAINT "FormerRules_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "FormerRules_eventId_idx" ON "FormerRules"("eventId");

INSERT INTO "FormerRules" ("eventId", "until", "assumed", "timers", "kpiThresholds", "catalogUses", "technologies", "testsInScope")
SELECT "id", clock_timestamp(), true, "timers", "kpiThresholds", "catalogUses", "technologies", "testsInScope" FROM "Event";

CREATE FUNCTION keep_former_rules() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "FormerRules" ("eventId", "until", "timers", "kpiThresholds", "catalogUses", "technologies", "testsInScope")
  VALUES (OLD."id", clock_timestamp(), OLD."timers", OLD."kpiThresholds", OLD."catalogUses", OLD."technologies", OLD."testsInScope");
  RETURN NULL;
END $$;

CREATE TRIGGER keep_former_rules AFTER UPDATE ON "Event" FOR EACH ROW
  WHEN ((OLD."timers", OLD."kpiThresholds", OLD."catalogUses", OLD."technologies", OLD."testsInScope")
    IS DISTINCT FROM (NEW."timers", NEW."kpiThresholds", NEW."catalogUses", NEW."technologies", NEW."testsInScope"))
  EXECUTE FUNCTION keep_former_rules();

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE ON "FormerRules" FOR EACH ROW EXECUTE FUNCTION refuse_change();
