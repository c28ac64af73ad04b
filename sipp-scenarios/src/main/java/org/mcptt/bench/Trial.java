package org.mcptt.bench;

/**
 * The result of running one load against one system.
 *
 * @param completed how many calls completed at both the caller and the callee
 * @param loadBusy the share of its core that the load generator used
 */
record Trial(CallLog log, int completed, double cpuSeconds, double loadBusy) {

    static Trial run(BenchHost host, SystemUnderTest system, Load load) {
        try (SippAgents agents = new SippAgents(host, system)) {
            double cpu = system.cpuSeconds();
            double idle = host.loadCoreIdle();
            SippAgents.Caller caller = agents.call(load);
            double started = BenchHost.now();
            caller.process().endsWithin(load.seconds());
            double busy = 1 - (host.loadCoreIdle() - idle) / (BenchHost.now() - started);
            CallLog log = caller.finish();
            int completed = Math.min(
                    log.completed().size(),
                    agents.completedAtCallee(log.completed().size()));
            Trial trial = new Trial(log, completed, system.cpuSeconds() - cpu, busy);
            Report.progress(
                    "%s at %d calls/s for %.0f s: %s; %.0f us a call; load core %.0f%% busy%s",
                    system.name(),
                    load.rate(),
                    load.seconds(),
                    log,
                    trial.microsPerCall(),
                    100 * busy,
                    trial.isLoadBound() ? ": THE LOAD GENERATOR IS THE LIMIT" : "");
            return trial;
        }
    }

    /** Returns whether every call completed, at the requested rate. */
    boolean isClean() {
        return completed == log.load().calls() && log.span() < log.load().seconds() * 1.02 + 0.1;
    }

    boolean isLoadBound() {
        return loadBusy > BenchHost.SATURATED;
    }

    double microsPerCall() {
        return cpuSeconds * 1e6 / completed;
    }
}
