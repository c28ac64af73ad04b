package org.mcptt.bench;

/**
 * One load on one subject.
 *
 * @param completed at the caller and at the callee
 * @param loadBusy the share of its core that the load took
 */
record Trial(CallLog log, int completed, double cpuSeconds, double loadBusy) {

    static Trial run(Rig rig, Subject subject, Load load) {
        try (Handsets handsets = new Handsets(rig, subject)) {
            double cpu = subject.cpuSeconds();
            double idle = rig.loadCoreIdle();
            Handsets.Caller caller = handsets.call(load);
            double started = Rig.now();
            caller.process().endsWithin(load.seconds());
            double busy = 1 - (rig.loadCoreIdle() - idle) / (Rig.now() - started);
            CallLog log = caller.finish();
            int completed = Math.min(
                    log.completed().size(),
                    handsets.completedAtCallee(log.completed().size()));
            Trial trial = new Trial(log, completed, subject.cpuSeconds() - cpu, busy);
            Report.progress(
                    "%s at %d calls/s for %.0f s: %s; %.0f us a call; load core %.0f%% busy%s",
                    subject.name(),
                    load.rate(),
                    load.seconds(),
                    log,
                    trial.microsPerCall(),
                    100 * busy,
                    trial.isLoadBound() ? ": THE LOAD GENERATOR IS THE LIMIT" : "");
            return trial;
        }
    }

    /** Every call completed, at the rate that was asked for. */
    boolean isClean() {
        return completed == log.load().calls() && log.span() < log.load().seconds() * 1.02 + 0.1;
    }

    boolean isLoadBound() {
        return loadBusy > Rig.SATURATED;
    }

    double microsPerCall() {
        return cpuSeconds * 1e6 / completed;
    }
}
