"""An overlay is read as its author meant it, or refused."""

from pathlib import Path

import numpy as np
import pytest

import bfkl
from bfkl.figures import read_overlay, read_overlays
from drawings import drawn

HEPDATA = "#: name: Table 1\n#: description: Made up, for a test.\n\n#: SQRT(S) [GEV],,,7000.0\n"


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "data.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
        return tmp_path / "data.csv"

    return save


def numbers(trace):
    return np.array([trace.x, trace.y, trace.error_below, trace.error])


@pytest.mark.parametrize("text", [
    "1.5,2,0.25\n3,-4,0.5", "1.5, 2, 0.25\n3, -4, 0.5\n", "# x y\n 1.5  2 0.25\n\n3 -4 5e-1\n",
    "\ufeffTable 1\r\nx;y;error;\r\n1,5;2;0,25;\r\n3;−4;0,5;\r\n;;;\r\n", '"1,5",2,"0,25"\r3,-4,"0,5"\r',
    "Größe,Error,Y,X\na,0.25,2,1.5\nb,0.5,-4,3\n", "x,error,value\n1.5,0.25,2\n3,0.5,-4\n",
    "x,y,err\n1.5,2,0.25\n3,-4,0.5\n", "x,y,dy\n1.5,2,0.25\n3,-4,0.5\n", "y,mine,±\n1.5,2,0.25\n3,-4,0.5\n",
    "x,y,stat,syst\n1.5,2,0.15,0.2\n3,-4,0.3,0.4\n", "x,y,stat,syst,total\n1.5,2,0.1,0.1,0.25\n3,-4,0.1,0.1,0.5\n",
    "x,x_err,y,y_err\n1.5,9,2,0.25\n3,9,-4,0.5\n", "x,y,xerr,yerr\n1.5,2,9,0.25\n3,-4,9,0.5\n",
    "x,y,error,z,z error\n1.5,2,0.25,7,7\n3,-4,0.5,7,7\n", "x,y,error [%]\n1.5,2,12.5\n3,-4,12.5\n",
    "x,y,error\n1.5,2,12.5%\n3,-4,12.5%\n", "x,y,rel. error\n1.5,2,0.125\n3,-4,0.125\n",
    "x,y,err_up,err_down\n1.5,2,0.25,0.25\n3,-4,0.5,0.5\n", "x_low,x_high,mine,error\n1,2,2,0.25\n2,4,-4,0.5\n",
    "Y,remark,mine,error\n1.5,new,2,0.25\n3,,-4,0.5\n",
    "err -,err +,R,DY HIGH,DY LOW,DY\n-0.25,0.25,2,2,1,1.5\n-0.5,0.5,-4,4,2,3\n",
    "x,y,error low,error high\n1.5,2,0.25,0.25\n3,-4,0.5,0.5\n",
])
def test_as_people_save_it(saved, text):
    assert numbers(read_overlay(saved(text))) == pytest.approx(np.array([[1.5, 3], [2, -4], [0.25, 0.5], [0.25, 0.5]]))


@pytest.mark.parametrize("sources, cells, below, above", [
    ('stat +,stat -,sys +,sys -', "3,-3,4,-12", 153**0.5, 5),
    ('error +,error -', "10%,-5%", 2.5, 5),
    ('stat +,stat -,"sys,JES +","sys,JES -"', "3,-3,-4,-1", 5, 3),  # both shifts are downward
    ('stat +,stat -,"sys,a +","sys,a -","sys,total +","sys,total -"', "3,-3,2,-2,4,-4", 5, 5),
    ('stat +,stat -,sys +,sys -,Total uncertainty +,Total uncertainty -', "3,-3,4,-4,5,-6", 6, 5),
    ('stat +,stat -,"sys,TotalStat +","sys,TotalStat -"', "3,-3,4,-4", 5, 5),
    ('stat +,stat -,sys +,sys -', "3,-3,-,-", 3, 3),
])
def test_hepdatas_errors(saved, sources, cells, below, above):
    rows = f"3.5,3,4,50,{cells}\n5,4,6,50,{cells}\n"
    found = read_overlay(saved(f"{HEPDATA}DY,DY LOW,DY HIGH,SIG [PB],{sources}\n{rows}"))
    assert numbers(found) == pytest.approx(np.array([[3.5, 5], [50, 50], [below] * 2, [above] * 2]))
    assert (found.label, found.half_width.tolist()) == ("SIG [PB]", [0.5, 1])


def test_hepdatas_constant_variables_gaps_and_several_tables(saved, draw):
    table = "#: R,,{}\nPT,Y,RATIO,error +,error -\n35,1,{},1,-1\n35,2,-,-,-\n35,3,7,1,-1\n\n"
    path = saved(HEPDATA + table.format(0.4, 5) + "#: SQRT(S) [GEV],,,7000.0\n" + table.format(0.6, 6))
    assert [trace.label for trace in read_overlays([path])] == ["RATIO, R 0.4", "RATIO, R 0.6"]
    axes, = draw("green", "heavy", overlay=path)
    assert np.array_equal(drawn(axes, "RATIO, R 0.6"), [[1, 2, 3], [6, np.nan, 7]], equal_nan=True)


@pytest.mark.parametrize("text, message", [
    ("", "no row"), ("1,5,2,5\n", ":1: which of these 4 columns"), ("1,2\n3,4,5\n", ":2: "),
    ("x,y\n1,2\n3,nan\n", ":3: y: must be a finite"), ("1,2,-1\n", ":1: an error cannot be negative"),
    ("1,oops\n2,3\n", ":1: column 2: 'oops'"), ("1,2\n3,4\n".encode("utf-16"), "save it as UTF-8"),
    ("y,mine,error\n1,5,0.1\n#N/A,7,0.1\n", ":3: .*#N/A"), ("a,b,c,error\n1,2,3,4\n", "which of these"),
    ("error,mine,Y\n1,2,3\n", "which of these"), (HEPDATA + "PT,Y,SIG\n1,2,3\n4,5,6\n", "which of these"),
])
def test_a_doubtful_one_is_refused_by_line(saved, text, message):
    with pytest.raises(bfkl.FileError, match=message):
        read_overlay(saved(text))


def test_a_heading_that_is_no_mathematics_stays_text(saved, command, sample):
    command("plot", sample("heavy"), "--only", "green", "--overlay", saved("Y,$x^$\n10,1\n"), "--format", "svg")
    assert "$x^$" in Path("figures/green.svg").read_text()
