"""A depot 'D' and a customer 'd' are two places, in every layout."""

import warnings

import pytest

from mdhvrp_lite import load

MATRIX = ",D,a,d\nD,0,1,2\na,3,0,4\nd,5,6,0"
ROADS = "from,to,distance\nD,a,1\nD,d,2\na,D,3\na,d,4\nd,D,5\nd,a,6"
PLACES = {"customers": "id\na\nd", "depots": "id\nD"}


def loaded(folder, **tables):
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text)
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        return load(folder), " ".join(str(warning.message) for warning in said)


@pytest.mark.parametrize("places", [PLACES, {}], ids=["with places", "alone"])
@pytest.mark.parametrize("distances", [MATRIX, ROADS], ids=["matrix", "roads"])
def test_a_table_of_distances_keeps_both(tmp_path, distances, places):
    problem, _ = loaded(tmp_path, distances=distances, **places)
    assert [customer.id for customer in problem.customers] == ["a", "d"]
    places = [*problem.depots, *problem.customers]
    assert problem.distance_matrix(places).tolist() == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]


def test_a_joined_table_gives_each_their_own_row(tmp_path):
    problem, _ = loaded(
        tmp_path,
        customers="id,x,y\na,1,0\nA,2,0\nd,3,0\nMill,4,0",
        depots="id,x,y\nD,0,0",
        windows="id,earliest,latest\na,10,20\nD,0,900\nd,30,40\nMILL,50,60",
    )
    opens = {customer.id: customer.earliest for customer in problem.customers}
    assert (opens["a"], opens["d"], opens["Mill"]) == (10, 30, 50)
    assert opens["A"] < 10 and problem.depots[0].latest == 900


def test_two_spellings_in_a_list_of_roads_are_one_place_and_are_named(tmp_path):
    roads = "from,to,distance\nDepot,a,1\ndepot,b,2\na,b,3"
    problem, said = loaded(tmp_path, distances=roads)
    assert [customer.id for customer in problem.customers] == ["a", "b"]
    assert "'depot' was taken to be the same place as 'Depot'" in said
