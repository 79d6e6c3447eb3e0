"""The default cluster, which each test starts on loopback, is closed to other processes."""

import os
import ssl
import stat

import distributed
import psutil
from distributed.comm import connect as dial
from distributed.utils import sync
from oddsmith._cluster.connection import connect

from support import Case


def listening():
    found = psutil.Process().net_connections()
    return {f"{each.laddr.ip}:{each.laddr.port}" for each in found if each.status == "LISTEN"}


class LocalCluster(Case):
    def setUp(self):
        super().setUp()
        self.others = listening()
        self.client = self.enterContext(connect(None, 1)).client
        [self.worker] = self.client.cluster.workers.values()
        self.addresses = [self.client.scheduler.address, self.worker.address]

    def ask(self, address, **credentials):
        async def identity():
            comm = await dial(address, timeout=1, **credentials)
            try:
                await comm.write({"op": "identity"})
                return (await comm.read())["type"]
            finally:
                comm.abort()

        return sync(self.client.loop, identity)

    def test_only_its_own_key_is_let_in(self):
        keyless = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        keyless.check_hostname = False
        keyless.load_verify_locations(cadata=self.client.security.tls_ca_file)
        stranger = distributed.Security.temporary()
        stranger.tls_ca_file = self.client.security.tls_ca_file  # So that it is not who refuses.
        for address in self.addresses:
            self.assertRaises(OSError, self.ask, address.replace("tls:", "tcp:"))
            self.assertRaises(OSError, self.ask, address, ssl_context=keyless)
            self.assertRaises(OSError, self.ask, address, **stranger.get_connection_args("client"))
            own = self.client.security.get_connection_args("client")
            self.assertRegex(self.ask(address, **own), "Scheduler|Worker")

    def test_a_client_without_the_credentials_is_refused(self):
        address = self.addresses[0].replace("tls:", "tcp:")
        self.assertRaises(OSError, distributed.Client, address, timeout=1, set_as_default=False)
        self.assertEqual(self.client.submit(abs, -2).result(), 2)

    def test_it_has_no_other_port_and_a_private_folder(self):
        ports = {address.removeprefix("tls://") for address in self.addresses}
        self.assertEqual(listening() - self.others, ports)
        self.assertTrue(all(port.startswith("127.0.0.1:") for port in ports))
        scratch = os.path.dirname(os.path.dirname(self.worker.local_directory))
        self.assertEqual(stat.S_IMODE(os.stat(scratch).st_mode), 0o700)
