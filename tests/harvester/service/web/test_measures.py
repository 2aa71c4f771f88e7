from tests.conftest import EXAMPLES
from tests.serving import serving


async def test_trends_and_productivity_are_those_of_the_commands(tmp_path, cli):
    async with serving(tmp_path, files=EXAMPLES.parent) as service:
        assert (await service.get("/api/trends")).status == 400
        await service.harvest("breves.csv")

        trends = (await service.get("/api/trends?period=2025")).json["items"]
        assert [row["word"] for row in trends] == ["désimperméabilisation"]
        assert trends == cli.rows("trends", "--period", 2025)
        assert (await service.get("/api/productivity")).json["items"] == cli.rows("productivity")
        assert (await service.get("/trends?period=2025")).texts(".charts .word") == ["désimperméabilisation"]
        assert "-tion" in (await service.get("/productivity")).texts("tr th")
