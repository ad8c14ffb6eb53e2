"""How people spell the header of each column."""

# Spellings are given as `header_key` leaves them. A column's own name comes before any of them.
SPELLINGS = {
    "pairing": "pairingid pairingno pairingnumber pairingnr pairingcode pairingname trip tripid tripno "
    "tripnumber rotation rotationid rotationno pattern patternid patternno",
    "crew": "crewid crewno crewnumber crewcode crewmember crewmemberid member memberid employee employeeid "
    "employeeno employeenumber empid empno staff staffid staffno staffnumber assignedto รหัสพนักงาน",
    "day": "startday firstday dayno depday departureday daynumber daynr tripday pairingday dayoftrip "
    "dayofpairing legday",
    "days": "lengthdays durationdays numberofdays numdays noofdays tripdays pairingdays",
    "printed_days": "adjustedarrdaydepday",
    "block_hours": "block blockhrs blockhour blockh blocktime totalblock totalblocktime totalblockhours blk "
    "blkhrs blh flighthours flyinghours",
    "duty_hours": "dutyhrs totaldutyhours",
    "last_duty_hours": "lastduty lastdutyhrs lastdutytime",
    "workload": "workloadscore workloadpoints",
    "perdiem": "perdiems perdiemthb perdiemamount totalperdiem ttlthb allowance allowances เบี้ยเลี้ยง",
    "start": "startdatetime report reportdatetime checkin signon rpt dutystart dutyon showtime signin",
    "start_date": "reportdate checkindate",
    "start_time": "reporttime reportingtime checkintime",
    "end": "enddatetime release releasedatetime checkout signoff finish rls dutyend dutyoff signout debrief",
    "end_date": "releasedate checkoutdate",
    "end_time": "releasetime checkouttime",
    "departure": "dep depart departs departuredatetime depdatetime scheduleddeparture offblock offblocks "
    "blockoff blocksoff blockout blkoff blkout offblocktime blockofftime gateout outtime timeout",
    "departure_date": "depdate",
    "departure_time": "deptime std",
    "arrival": "arr arrive arrives arrivaldatetime arrdatetime scheduledarrival onblock onblocks blockon "
    "blockson blockin blkon blkin inblock onblocktime blockontime gatein intime timein",
    "arrival_date": "arrdate",
    "arrival_time": "arrtime sta",
    "date": "flightdate legdate fltdate",
    "flight": "flightno flightnumber flightnr flt fltno",
    "from": "origin orig departureairport departurestation depairport depstation depstn",
    "to": "destination dest arrivalairport arrivalstation arrairport arrstation arrstn",
    "deadhead": "dh dhd isdeadhead deadheading positioning",
    "base": "crewbase homebase domicile ฐาน",
    "needs": "need complement crewcomplement crewneeds crewneeded crewrequired",
    "qualifications": "qualification qual quals requiredqualification requiredqualifications",
    "rank": "crewrank ตำแหน่ง",
    "fte": "fulltimeequivalent",
    "leave": "leavedays leavedates onleave annualleave vacation vacations holiday holidays วันลา",
    "leave_from": "",
    "leave_to": "",
    "leave_balance": "",
    "joins": "joined joining joindate joiningdate datejoined dateofjoining doj hired hiredate datehired "
    "dateofhire doh hiredon entrydate employedfrom employedsince employmentstart employmentstartdate "
    "employmentdate contractstart contractstartdate availablefrom firstworkingday วันเริ่มงาน",
    "leaves": "leaving leavingdate dateofleaving dateleft leftdate lastworkingday lastworkingdate "
    "lastdayofwork termination terminationdate terminated termdate exitdate separationdate retires "
    "retirementdate resignationdate employeduntil employedto employmentend employmentenddate contractend "
    "contractenddate endofcontract availableuntil availableto",
    "min_credit": "minimumcredit creditmin creditminimum mincredithours minimumcredithours",
    "max_credit": "maximumcredit creditmax creditmaximum maxcredithours maximumcredithours",
    "fleet": "fleets fleettype aircrafttype aircrafttypes actype acfttype equipment equipmenttype equip eqp "
    "eqpt typerating typeratings",
    "other_ranks": "otherrank secondrank secondaryrank secondaryranks additionalrank additionalranks "
    "alternaterank alternateranks altrank otherposition otherpositions otherroles canflyas canactas",
    "prior_workload": "previousworkload carriedworkload",
    "prior_perdiem": "previousperdiem carriedperdiem",
    "seniority": "seniorityno senioritynumber senioritynr seniorityrank seniorityorder seniorityposition "
    "senno sen senioritydate dateofseniority อาวุโส ลำดับอาวุโส",
    "prior_satisfaction": "previoussatisfaction carriedsatisfaction lastsatisfaction",
    "activity": "activitycode activitytype act dutycode dutytype legtype worktype segmenttype",
    "credit": "credithours credithrs credittime totalcredit paidhours payhours paycredit",
    "pilots": "numberofpilots noofpilots numpilots pilotcount flightcrewsize",
    "rest_class": "restfacility restfacilityclass crewrestclass crewrestfacility inflightrestclass",
    "sectors": "numberofsectors noofsectors numsectors sectorcount numberoflegs nooflegs",
    "dates": "operatingdates operatingdate opdates datesofoperation effectivedates periodofoperation "
    "operatingperiod validity effectiveperiod daterange",
    "weekdays": "daysofweek daysoftheweek daysofoperation operatingdays opdays frequency freq",
    "valid_from": "effectivefrom effective effectivedate efffrom effdate fromdate datefrom periodfrom "
    "periodstart firstdate operatesfrom",
    "valid_to": "validuntil validtill effectiveto effectiveuntil effto discontinue discontinued "
    "discontinuedate discdate todate dateto periodto periodend lastdate operatesto operatesuntil until",
    "except_dates": "except exceptions exceptiondates excludeddates notoperating noopdates",
    "airport": "airportcode iata iatacode station",
    "zone": "timezone tz tzname zonename ianazone",
    "longitude": "lon long lng",
    "wish": "wishes wishtype requesttype bidtype preferencetype",
    "points": "point pts weight bidpoints wishpoints",
    "layover": "layovers layovercity layoverstation layoverairport layoverat overnight overnights nightstop "
    "nightstops stopover",
    "report_before": "reportsbefore reportby checkinbefore signonbefore startbefore startsbefore",
    "report_after": "reportsafter checkinafter signonafter startafter startsafter",
    "release_before": "releasedbefore releaseby checkoutbefore signoffbefore endbefore endsbefore "
    "finishbefore",
    "release_after": "releasedafter checkoutafter signoffafter endafter endsafter finishafter",
    "block_by_day": "",
    "duty_by_day": "",
    "duty_log": "",
}
