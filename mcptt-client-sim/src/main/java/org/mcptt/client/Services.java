package org.mcptt.client;

import org.mcptt.client.call.Handset;
import org.mcptt.client.service.AliasCalls;
import org.mcptt.client.service.Aliases;
import org.mcptt.client.service.CallBack;
import org.mcptt.client.service.Emergency;
import org.mcptt.client.service.FirstToAnswer;
import org.mcptt.client.service.Forwarded;
import org.mcptt.client.service.Forwarding;
import org.mcptt.client.service.RemoteCall;
import org.mcptt.client.service.Transferee;
import org.mcptt.client.service.Transferor;
import org.mcptt.client.service.session.PreEstablished;

/** Holds those services of a handset that the user can give commands to. */
record Services(
        Emergency emergency,
        Aliases aliases,
        Transferor transfer,
        Forwarding forwarding,
        CallBack callBack,
        RemoteCall remoteCall,
        PreEstablished session) {
    /** Creates every service and adds it to the handset. */
    static Services of(Handset handset) {
        handset.add(new AliasCalls());
        handset.add(new Transferee(handset));
        handset.add(new FirstToAnswer());
        handset.add(new Forwarded(handset));
        return new Services(
                handset.add(new Emergency(handset)),
                handset.add(new Aliases(handset)),
                handset.add(new Transferor(handset)),
                handset.add(new Forwarding(handset)),
                handset.add(new CallBack(handset)),
                handset.add(new RemoteCall(handset)),
                handset.add(new PreEstablished(handset)));
    }
}
