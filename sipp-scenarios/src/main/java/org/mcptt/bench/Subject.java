package org.mcptt.bench;

/** A system that carries calls, on the measured core. */
interface Subject {
    String name();

    /** The first of its block of ports. */
    int sipPort();

    /** Where it sends the callee's INVITE. */
    default int calleePort() {
        return sipPort() + 1;
    }

    double cpuSeconds();

    /** After a trial that failed. */
    void recover();
}
