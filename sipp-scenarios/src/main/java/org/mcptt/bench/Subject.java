package org.mcptt.bench;

/** A system that carries calls, on the measured core. */
interface Subject {
    String name();

    int sipPort();

    /** Where it sends the callee's INVITE. */
    int calleePort();

    double cpuSeconds();

    /** After a trial that failed. */
    void recover();
}
