def problem_file(trucks):
    """A problem file that uses every field, with roads that differ in each direction."""
    hours = {"service_min": 15, "opens_min": 90, "closes_min": 1500}
    return {
        "format": "dispatch-problem/1",
        "shortfall_per_tonne": 1234.5,
        "sites": [
            {"id": "D", "kind": "depot", "name": "Yard", "lat": 15.0, "lon": 102.1},
            {"id": "S", "kind": "supplier", "name": "Pit", **hours},
            {"id": "P", "kind": "producer", "name": "Plant", "lat": 15.2, "lon": 102.4, "service_min": 20},
        ],
        "km": [[0, 10.5, 30], [11, 0, 0], [32, 21, 0]],
        "minutes": [[0, 12, 35], [14, 0, 0], [36, 25, 0]],
        "road_factor": [[1, 1.2, 1], [1.1, 1, 1], [1, 1.5, 1]],
        "trucks": [
            {"id": f"K{n}", "home": "D", "capacity_kg": 9000 + n, "cost_per_km": 8, "cost_per_tonne_km": 0.5}
            | ({"efficiency": 1.1, "wage": 400, "start": "P", "available_min": 420} if n % 2 else {})
            | ({"shift_end_min": 1560} if n % 2 else {})
            for n in range(trucks)
        ],
        "stocks": [{"producer": "P", "kg": 20_000, "ready_min": 480}],
        "demands": [{"depot": "D", "kg": 18_000, "value_per_tonne": 900}],
        "orders": [{"supplier": "S", "producer": "P", "kg": 7000, "value_per_tonne": 300, "ready_min": 60}],
    }
