"""What people call each table and column.

Letter case, spaces, punctuation and a unit do not matter.
"""

import re
import unicodedata

MAIN_TABLES = ("customers", "depots", "vehicles")
OPTIONAL_TABLES = ("speeds", "distances", "settings")
TABLES = MAIN_TABLES + OPTIONAL_TABLES
_TABLE_SPELLINGS = {
    "customers": "customer clients client orders stops nodes locations 客户 客户信息 客户点",
    "depots": "depot warehouses warehouse 车场 车场信息 仓库 配送中心",
    "vehicles": "vehicle vehicletypes fleet trucks 车辆 车型 车辆信息",
    "speeds": "speed 速度 车速",
    "distances": "distance distancematrix distancetable 距离 距离矩阵",
    "settings": "setting parameters 参数 设置",
}
TOTALS = ("total", "totals", "grandtotal", "sum", "合计", "总计")
DEPOT_WORDS = ("depot", "dépôt", "warehouse", "车场", "仓库", "配送中心")
UNITS = {
    "kg", "t", "tonnes", "tons", "km", "m", "min", "mins", "minutes", "h", "hours", "s", "hhmm",
    "kmh", "deg", "degrees", "units", "eur", "吨", "千克", "公斤", "公里", "千米", "分钟", "小时",
}  # fmt: skip
PAIRS = {"window": ("earliest", "latest"), "position": ("x", "y"), "latlon": ("lat", "lon")}
"""Columns that hold two values in each cell."""

_ID = "id no nr number code 编号 代码 name label 名称 序号"
_PLACE = {
    "x": "x xcoord xcoordinate coordx xpos posx easting 横坐标 x坐标 坐标x x轴坐标 "
    "xposition locationx",
    "y": "y ycoord ycoordinate coordy ypos posy northing 纵坐标 y坐标 坐标y y轴坐标 "
    "yposition locationy",
    "lat": "lat latitude 纬度",
    "lon": "lon lng long longitude 经度",
    "earliest": "earliest earliesttime earlieststart earliestarrival ready readytime open opens "
    "opentime opening openingtime start starttime from twstart twearly twopen windowstart "
    "timewindowstart et 开始时间 最早时间 最早到达时间 最早服务时间 左时间窗 时间窗开始 时间窗下限 "
    "最早开始时间 开门时间 earliestdelivery windowopen windowfrom timefrom availablefrom notbefore "
    "twbegin twfrom starttw earlytime",
    "latest": "latest latesttime lateststart latestarrival due duedate duetime deadline close "
    "closes closetime closing closingtime end endtime to until twend twlate twclose windowend "
    "timewindowend lt 结束时间 最晚时间 最迟时间 最晚到达时间 最晚服务时间 右时间窗 时间窗结束 "
    "时间窗上限 最晚开始时间 最迟到达时间 截止时间 关门时间 latestdelivery windowclose windowto "
    "timeto deliverby notafter twto endtw latetime",
    "window": "window timewindow timewindows tw deliverywindow openinghours 时间窗 服务时间窗",
    "position": "position coordinates coordinate coords xy 坐标 位置坐标",
    "latlon": "latlon latlng latlong",
}
_COLUMN_SPELLINGS = {
    "customers": {
        "id": "id customerid custid customerno custno customernumber 客户编号 customer cust "
        f"client clientid node nodeid stop stopid {_ID} customername 客户 客户名称 客户点 "
        "节点 节点编号 需求点 nodeno locationid location store storeid site orderid",
        **_PLACE,
        "demand": "demand demands quantity qty load weight customerdemand orderquantity ordersize "
        "需求量 需求 货物需求量 货物重量 重量 配送量",
        "service": "service servicetime servicetimes serviceduration duration unloadingtime "
        "unloadtime stoptime 服务时间 服务时长 卸货时间 装卸时间",
        "priority": "priority prio priorityclass 优先级 优先等级",
    },
    "depots": {
        "id": f"id depotid depotno 车场编号 depot warehouse {_ID} depotname 车场 仓库 配送中心",
        **_PLACE,
    },
    "vehicles": {
        "id": "id vehicleid typeid vehicle vehicletype type 车型 车辆类型 车辆编号 "
        "vehicleno vehiclename truck no nr code name label 编号 名称 序号",
        "depot": "depot depotid depotname homedepot base warehouse 车场 所属车场 仓库 配送中心",
        "count": "count quantity qty available vehicles numberofvehicles numvehicles vehiclecount "
        "fleetsize number numavailable noofvehicles 数量 车辆数 车辆数量",
        "capacity": "capacity cap vehiclecapacity maxcapacity loadcapacity maxload payload "
        "载重 载重量 容量 最大载重 最大载重量 额定载重 车辆容量 车辆载重",
        "distance_cost": "distancecost costperdistance costperkm costpermile variablecost "
        "fuelcost unitcost unitdistancecost costkm 单位距离成本 单位运输成本 运输成本",
        "fixed_cost": "fixedcost fixed usecost 固定成本 固定费用 使用成本",
    },
    "speeds": {"from": "from start starttime time 开始时间 时间", "speed": "speed 速度 车速"},
    "settings": {
        "setting": "setting settings name key parameter option 参数 设置",
        "value": "value values 值 数值 取值",
    },
}
COLUMNS = {
    table: {column: spellings.split() for column, spellings in columns.items()}
    for table, columns in _COLUMN_SPELLINGS.items()
}
"""For each table and column, its spellings, the most telling first."""

ROLE_COLUMN = {"role": ["role", "isdepot", "type", "kind", "nodetype", "类型", "节点类型", "depot"]}
FLEET_COLUMNS = {
    "vehicle": ["vehicle", "vehicletype", "vehicleid", "车型"],
    "count": ["vehicles", "numberofvehicles", "numvehicles", "vehiclecount", "count", "车辆数"],
    **{name: COLUMNS["vehicles"][name] for name in ("capacity", "distance_cost", "fixed_cost")},
}
"""What else a table of customers may hold, where depots or vehicles have no table."""

KNOWN_HEADERS = {word for table in COLUMNS.values() for words in table.values() for word in words}

_UNIT = re.compile(
    r"[(\[/【](.*)|(?<!per)[ _,](?:in[ _])?"
    r"(kg|t|tonnes|km|m|kmh|mph|min|mins|minutes|h|hr|hrs|hours|s|sec|seconds|hhmm|deg|eur|usd)$"
)


def simplified(text: str) -> str:
    """Letters and digits only: 'CUST NO.' gives 'custno'."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def name_and_unit(header: str) -> tuple[str, str]:
    """'Service time (min)' gives 'servicetime' and 'min'."""
    header = unicodedata.normalize("NFKC", header[:200]).casefold()
    if unit := _UNIT.search(header):
        return simplified(header[: unit.start()]), simplified(unit[1] or unit[2] or "")
    return simplified(header), ""


def is_known_header(cell: str) -> bool:
    return name_and_unit(cell)[0] in KNOWN_HEADERS


def table_named(name: str) -> str:
    """The table that a sheet or a file of this name holds; empty if none."""
    word = simplified(name)
    for kind, spellings in _TABLE_SPELLINGS.items():
        if word in (kind, *spellings.split()):
            return kind
    return ""
