package org.mcptt.server.clients;

/** Which users are in the partner's system, and whether their calls have floor control. */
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
