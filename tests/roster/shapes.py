"""Rosters in the shapes that departments keep them, each with the plain file that it amounts to."""

UNITS = "agency,unit,kind,type\n"
TWO_AGENCIES = "agency,unit,station\nGLN,E21,21\nGLN,E22,22\nBRK,E11,11"
TWO_CHIEFS = "name,agency,rank\nSample One,GLN,captain\nSample Two,BRK,captain"
CELL = "name,phone\nSample One,818-555-0101"

SHAPES = {
    "heading rows in the agency column": (
        "Agency,Unit,Station\nGLENDALE,,\n,E21,21\n,E22,22\nBURBANK,,\n,E11,11",
        TWO_AGENCIES,
    ),
    "heading rows and no agency column": (
        "Unit,Station\nGlendale Fire Department\nE21,21\nE22,22\nArcadia\nCity of Burbank\nE11,11",
        TWO_AGENCIES,
    ),
    "a block for each agency, with its own header": (
        "Glendale (GLN)\nUnit,Station\nE21,21\nE22,22\nBurbank FD\nSta,Apparatus\n11,E11",
        TWO_AGENCIES,
    ),
    "headings over rows that name their agency too": (
        "Agency,Unit,Station\nGlendale\nGLN,E21,21\nGLN,E22,22\nBurbank\nBRK,E11,11",
        TWO_AGENCIES,
    ),
    "headings with remarks beside them": (
        "Unit,Station,Notes\nGlendale,,checked\nE21,21,\nE22,2.2E+01,\nBurbank,,checked\nE11,11,new",
        TWO_AGENCIES,
    ),
    "the agency on the first row of each group": (
        "Agency,Unit\nGlendale,E21\n,E22\n,E23\nBurbank,E11\n,E12",
        "agency,unit\nGLN,E21\nGLN,E22\nGLN,E23\nBRK,E11\nBRK,E12",
    ),
    "the same for people, with a dispatcher among them": (
        "Agency,Name,Role\nGLN,Sample One,BC\n,Sample Two,BC\n,Sample Three,BC\n"
        ",Sample Four,dispatcher",
        "agency,name,role\nGLN,Sample One,BC\nGLN,Sample Two,BC\nGLN,Sample Three,BC\n"
        ",Sample Four,dispatcher",
    ),
    "groups, with the center's own among them": (
        "Agency,Name,Rank\nGLN,Sample One,BC\n,Sample Two,BC\nBRK,Sample Three,BC\n"
        ",Sample Four,BC\nVerdugo,Sample Five,Dispatcher",
        "agency,name,rank\nGLN,Sample One,BC\nGLN,Sample Two,BC\nBRK,Sample Three,BC\n"
        "BRK,Sample Four,BC\n,Sample Five,Dispatcher",
    ),
    "headings for the qualified, for trainees and for a division": (
        "Name,Quals\nOperations\nQualified\nSample One,STEN\nTrainees\nSample Two,STEN\n"
        "Expired\nSample Three,STEN",
        "name,quals\nSample One,STEN\nSample Two,STEN(T)\nSample Three,STEN expired",
    ),
    "a heading that ends a type": (
        "Glendale\nUnit,Station\nType 1 Engines\nE21,21\nWildland\nE321,21",
        "agency,unit,station,type\nGLN,E21,21,1\nGLN,E321,21,Type 3 Engine",
    ),
    "chiefs under their rank": (
        "Department,Fire Chief,Cell\nGlendale,Sample One,O: 818-555-0102 C: 818-555-0101",
        "agency,name,rank,phone\nGLN,Sample One,Fire Chief,818-555-0101",
    ),
    "an extension that is not the home phone's": (
        "Name,Home Phone,Work Phone,Ext\nSample One,818-555-0101,818-555-0102,205",
        CELL,
    ),
    "water tenders' types": (
        "Agency,Unit,Type\nGLN,WT21,Type 2 Tactical\nGLN,WT22,S2",
        "agency,unit,type\nGLN,WT21,2\nGLN,WT22,2",
    ),
    "a title": (
        "South Pasadena Fire Dept. Apparatus Roster 2026\nUnit,Station\nE81,81",
        "agency,unit,station\nSPS,E81,81",
    ),
    "a label and its value": (
        "Agency:,Glendale\nUnit,Station\nE21,21",
        "agency,unit,station\nGLN,E21,21",
    ),
    "station headings": (
        "Dept,Unit\nStation 21\nGLN,E21\nStation 22 – South\nGLN,E22\nSta. 11\nBRK,E11",
        TWO_AGENCIES,
    ),
    "numbers under Engine": (
        "Dept,Engine #,Station\nGLN,21,21\nGLN,22,22\nBRK,E11,11",
        TWO_AGENCIES,
    ),
    "a column for each kind": (
        "Dept,Station,Battalion,Engine,Truck,Water Tender\nGLN,21,2,21,21,-\nGLN,22,2,E22,,22",
        "agency,unit,station\nGLN,E21,21\nGLN,T21,21\nGLN,E22,22\nGLN,WT22,22",
    ),
    "a count of trucks": (
        "Dept,Station,Engine,Truck\nGLN,21,21,1.0\nGLN,22,22,0.0\nBRK,11,11,1",
        TWO_AGENCIES,
    ),
    "each station's units in a cell": (
        'Name,City,Units\nFire Station 21,Glendale,"Engine 21, Truck 21 & RA21"',
        "agency,unit,station\nGLN,E21,21\nGLN,T21,21\nGLN,RA21,21",
    ),
    "units under Name": (
        "Agency,Name,Station\nGLN,Engine 21,21\nGLN,Glendale Engine 22,22\nBRK,E-11,11",
        TWO_AGENCIES,
    ),
    "units under Resource": (
        "Agency,Resource,Station\nGLN,Engine 21,21\nGLN,Engine 22,22\nBRK,E11,11",
        TWO_AGENCIES,
    ),
    "one number in two agencies": ("Dept,Truck\nGLN,21\nBRK,21", "agency,unit\nGLN,T21\nBRK,T21"),
    "Department before City": (
        "City,Department,Unit,Station\nMontrose,Glendale,E21,21\nBurbank,GLN,E22,22\n,BRK,E11,11",
        TWO_AGENCIES,
    ),
    "two columns that agree": (
        "Agency Code,Agency Name,Unit,Call Sign\nGLN,Glendale Fire,E21,Engine 21",
        "agency,unit\nGLN,E21",
    ),
    "words under Type": (
        "Dept,Unit,Type\nGLN,E21,Type I Engine\nGLN,Q22,Quint\nGLN,M23,ALS Ambulance\n"
        "GLN,324,Brush\nGLN,P25,Patrol\nGLN,W26,Type 2 Water Tender\nGLN,E27,Engine - III",
        UNITS + "GLN,E21,engine,1\nGLN,Q22,truck,\nGLN,M23,ambulance,\nGLN,324,engine,3\n"
        "GLN,P25,brush patrol,6\nGLN,W26,water tender,2\nGLN,E27,engine,3",
    ),
    "words under Apparatus": (
        "Dept,Unit,Apparatus\nGLN,E21,Type 1 Engine\nGLN,T21,Ladder Truck",
        UNITS + "GLN,E21,engine,1\nGLN,T21,truck,",
    ),
    "the type in the name": (
        "Dept,Unit\nGLN,Type 3 Engine 321\nGLN,Engine 22 (Type II)\nGLN,E23 - Type 1",
        "agency,unit,type\nGLN,E321,3\nGLN,E22,2\nGLN,E23,1",
    ),
    "X and Y": (
        "agency,unit,POINT_X,POINT_Y\nGLN,E21,-118.26,34.14",
        "agency,unit,lat,lon\nGLN,E21,34.14,-118.26",
    ),
    "X and Y in feet, beside degrees": (
        "agency,unit,X,Y,Lat,Long\nGLN,E21,6482000,1874000,34.14,-118.26",
        "agency,unit,lat,lon\nGLN,E21,34.14,-118.26",
    ),
    "names in two columns": (
        "Surname,Given Name,MI,Dept,Rank\nOne,Sample,Q,GLN,Capt.\nTwo,Sample,,BRK,Captain",
        TWO_CHIEFS,
    ),
    "people under headings": (
        "Name,Rank\nGlendale\nSample One,Captain\nBurbank Personnel\nSample Two,Captain",
        TWO_CHIEFS,
    ),
    "the center's own heading, and a shift's": (
        "Name,Role\nGlendale\nB Shift\nSample One,B/C\nDispatch\nSample Two,Dispatcher",
        "name,agency,roles,shift\nSample One,GLN,BC,B\nSample Two,,coordinator,",
    ),
    "a rank under Role": (
        "Name,Agency,Role\nSample One,GLN,Captain\nSample Two,BRK,Captain",
        TWO_CHIEFS,
    ),
    "days under Shift": (
        "Name,Shift\nSample One,Days\nSample Two,40\nSample Three,Admin",
        "name,schedule\nSample One,40-hour\nSample Two,40-hour\nSample Three,40-hour",
    ),
    "a letter under Schedule": (
        "Name,Schedule\nSample One,B Shift",
        "name,schedule,shift\nSample One,shift,B",
    ),
    "a column for each qualification": (
        "Name,STEN,Agency Rep\nSample One,X,yes\nSample Two,T,\nSample Three,,no",
        "name,quals\nSample One,STEN;AREP\nSample Two,STEN(T)\nSample Three,",
    ),
    "a mobile among other phones": (
        "Name,Home Phone,Phone,Cell #,Fax\nSample One,818-555-0103,818-555-0102,818-555-0101,"
        "818-555-0104",
        CELL,
    ),
    "no mobile": ("Name,Mobile,Work Phone\nSample One,,818-555-0101", CELL),
    "an extension beside a mobile": (
        "Name,Office,Ext,Mobile\nSample One,818-555-0102,12,818-555-0101",
        CELL,
    ),
    "two numbers in a cell": (
        "Name,Phone\nSample One,818-555-0102 x12 (office) / 818-555-0101 (cell)",
        CELL,
    ),
    "a mail program's contacts": (
        "Title,First Name,Middle Name,Last Name,Company,Department,Job Title,Business Fax,"
        "Business Phone,Mobile Phone,E-mail Address,E-mail 2 Address,Categories\n"
        "Mr.,Sample,Q,One,Glendale Fire Department,Operations,Battalion Chief,818-555-0104,"
        "818-555-0102,818-555-0101,one@example.org,home@example.org,Chiefs",
        "name,agency,rank,phone,email\nSample One,GLN,BC,818-555-0101,one@example.org",
    ),
    "a phone's contacts": (
        "First Name,Last Name,Organization Name,Organization Title,E-mail 1 - Label,"
        "E-mail 1 - Value,Phone 1 - Label,Phone 1 - Value,Phone 2 - Label,Phone 2 - Value\n"
        "Sample,One,City of Glendale,Battalion Chief,Work,one@example.org,Work,818-555-0102,"
        "Mobile,818-555-0101 ::: 818-555-0105",
        "name,agency,rank,phone,email\nSample One,GLN,BC,818-555-0101,one@example.org",
    ),
    "Slack's members": (
        "username,email,status,billing-active,has-2fa,userid,fullname,displayname\n"
        "one,one@example.org,Admin,1,0,U01,Sample One,one\n"
        "two,two@example.org,Member,1,0,U02,,Sample Two\n"
        "old,old@example.org,Deactivated,0,0,U03,Sample Old,\n"
        "helper,helper@example.org,Bot,0,0,U04,Sample Bot,",
        "name,slack_id,email\nSample One,U01,one@example.org\nSample Two,U02,two@example.org",
    ),
    "a payroll's user ids, and battalions": (
        "Name,Agency,Rank,User ID,Battalion\nSample One,GLN,Captain,1041,2\n"
        "Sample Two,BRK,Captain,1042,1",
        TWO_CHIEFS,
    ),
    "logins, and the dates of a qualification": (
        "Name,Agency,Rank,User ID,STEN\nSample One,GLN,Captain,wsample1,2019-05-01\n"
        "Sample Two,BRK,Captain,usample2,",
        TWO_CHIEFS,
    ),
    "units, then people": (
        "Agency,Unit\nGLN,E21\nPersonnel\nName,Agency,Rank\nSample One,GLN,Captain",
        ("agency,unit\nGLN,E21", "name,agency,rank\nSample One,GLN,captain"),
    ),
}
