package org.mcptt.bench;

import java.util.List;

/** Kamailio with rtpengine in user space. On one core, one worker and the TLSF allocator cost them least. */
final class Peers implements Subject {
    private final Rig rig;
    private final int ports;
    private List<Child> running = List.of();

    Peers(Rig rig) {
        this.rig = rig;
        this.ports = rig.ports();
        recover();
    }

    static String versions(Rig rig) {
        return rig.run("kamailio", "-v").lines().findFirst().orElse("").replaceAll("version: | \\(.*", "")
                + ", rtpengine " + rig.run("rtpengine", "--version").strip().replaceAll("Version: |\\+.*", "");
    }

    @Override
    public String name() {
        return "Kamailio + rtpengine";
    }

    @Override
    public int sipPort() {
        return ports;
    }

    @Override
    public double cpuSeconds() {
        return running.stream().mapToDouble(Child::cpuSeconds).sum();
    }

    /** They start afresh, so that the calls which an overload left behind do not count against them. */
    @Override
    public void recover() {
        running.forEach(Child::close);
        int control = ports + 2;
        Child rtpengine = rig.start(
                Rig.Core.MEASURED,
                List.of(
                        "rtpengine",
                        "--config-file=none",
                        "--foreground",
                        "--log-stderr",
                        "--log-level=2",
                        "--table=-1",
                        "--interface=127.0.0.1",
                        "--listen-ng=127.0.0.1:" + control,
                        "--port-min=40000",
                        "--port-max=59999",
                        "--num-threads=1",
                        "--delete-delay=0"));
        rtpengine.awaitReady(() -> Rig.isBound(control));
        Child kamailio = rig.start(
                Rig.Core.MEASURED,
                List.of(
                        "kamailio",
                        "-DD",
                        "-f",
                        rig.source("bench/kamailio.cfg"),
                        "-Y",
                        rig.work.toString(),
                        "-n",
                        "1",
                        "-m",
                        "1024",
                        "-x",
                        "tlsf",
                        "-l",
                        "udp:127.0.0.1:" + sipPort(),
                        "-A",
                        "CALLEE_PORT=" + calleePort(),
                        "-A",
                        "RTPENGINE=\"udp:127.0.0.1:" + control + "\""));
        kamailio.awaitReady(() -> Rig.isBound(sipPort()));
        Rig.pause(1);
        running = List.of(kamailio, rtpengine);
    }
}
