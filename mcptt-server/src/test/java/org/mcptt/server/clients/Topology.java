package org.mcptt.server.clients;

/** The set-ups in which a service is tested: which user is in a partner system, and whether floor control is used. */
enum Topology {
    ONE_SYSTEM(true),
    ONE_SYSTEM_WITHOUT_FLOOR_CONTROL(false),
    ALICE_AT_A_PARTNER(true, "alice"),
    BOB_AT_A_PARTNER_WITHOUT_FLOOR_CONTROL(false, "bob"),
    ERIN_AT_A_PARTNER(true, "erin");

    final boolean floorControl;
    final String atThePartner;

    Topology(boolean floorControl) {
        this(floorControl, "");
    }

    Topology(boolean floorControl, String atThePartner) {
        this.floorControl = floorControl;
        this.atThePartner = atThePartner;
    }
}
