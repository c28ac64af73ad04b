package org.mcptt.server;

import java.util.List;
import org.mcptt.server.registry.Enrolment;
import org.mcptt.server.state.Table;
import org.mcptt.server.user.ForwardingRules;

/** All that the service keeps. */
record Tables(Table<Enrolment> enrolments, Table<List<String>> holders, Table<ForwardingRules> forwarding) {}
