package org.mcptt.bench;

/** A system that carries the benchmark's calls. It runs on the measured core. */
interface SystemUnderTest {
    String name();

    /** Returns its SIP port, which is the first of its block of ports. */
    int sipPort();

    /** Returns the port to which it sends the callee's INVITE. */
    default int calleePort() {
        return sipPort() + 1;
    }

    double cpuSeconds();

    /** Makes the system ready again after a failed trial. */
    void recover();
}
