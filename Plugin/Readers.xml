<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="KerfSurfaceReader" class="vtkSurfaceFileReader" label="Surface Reader">
      <Documentation short_help="Read a surface in double precision, with its names as patches.">
        Reads STL, OBJ, OFF, ASE and GOCAD surfaces, also gzipped, as triangles in double precision.
        The names of solids, groups and objects become patches, which the Cut Cell Mesher keeps.
        It also tessellates STEP models, whose solids become the mesher's materials.
      </Documentation>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>The surface file to read.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="LengthUnit" command="SetLengthUnit" number_of_elements="1"
                         default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="As In File"/>
          <Entry value="1" text="Meter"/>
          <Entry value="2" text="Millimeter"/>
          <Entry value="3" text="Inch"/>
        </EnumerationDomain>
        <Documentation>
          The unit that a STEP model is converted to. Most solvers expect meters. The other formats
          have no unit, and stay as they are.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Tolerance" command="SetTolerance" number_of_elements="1"
                            default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>
          How far a triangle may lie from the face of a STEP model, in the output's unit.
          0: 1/10,000 of each solid's diagonal.
        </Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="AngleTolerance" command="SetAngleTolerance" number_of_elements="1"
                            default_values="6" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0.1" max="90"/>
        <Documentation>
          How many degrees a curve of a STEP model may turn along one edge of a triangle. It keeps
          small holes and fillets round.
        </Documentation>
      </DoubleVectorProperty>
      <PropertyGroup label="STEP Models">
        <Property name="LengthUnit"/>
        <Property name="Tolerance"/>
        <Property name="AngleTolerance"/>
      </PropertyGroup>
      <Hints>
        <ReaderFactory extensions="stl STL obj OBJ off OFF ase ASE ts ml step STEP stp STP step.gz stp.gz stl.gz obj.gz off.gz ase.gz ts.gz ml.gz"
                       file_description="Kerf surfaces"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="KerfLabelImageReader" class="vtkLabelImageReader" label="Label Image Reader">
      <Documentation short_help="Read a medical image, placed in world space.">
        Reads NIfTI, Analyze, NRRD, MetaImage and INR images into the point array Labels. The image
        lies in the file's own world coordinates, with its axis directions. The segments of
        3D Slicer keep their names, which the Cut Cell Mesher gives to its materials.
      </Documentation>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>The image file, or the header that names it.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Space" command="SetSpace" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="As In File"/>
          <Entry value="1" text="RAS"/>
          <Entry value="2" text="LPS"/>
        </EnumerationDomain>
        <Documentation>
          Where x, y and z point: to the patient's right, front and head (RAS, as in NIfTI), or to
          the left, back and head (LPS, as in DICOM and most NRRD files). Choose one to put files of
          different formats in one place.
        </Documentation>
      </IntVectorProperty>
      <Hints>
        <ReaderFactory extensions="nii NII nii.gz hdr HDR nrrd nhdr mha mhd inr inr.gz"
                       file_description="Kerf label images"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="KerfHorizonReader" class="vtkHorizonReader" label="Horizon Reader">
      <Documentation short_help="Read a geological horizon as triangles.">
        Reads Irap, ZMAP+ and CPS-3 grids, rasters, and tables of scattered x, y and z, as triangles
        in double precision. Undefined nodes are left out, and z stays as in the file. For a table,
        the field array Columns says which column was read as what.
      </Documentation>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            animateable="0" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>The grid or table to read.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="Horizon" command="SetHorizon" number_of_elements="1"
                            default_values="">
        <Documentation>
          For a table with several horizons, the value that marks the rows to read.
          Empty: the first, with a warning that lists them all.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="HorizonColumn" command="SetHorizonColumn" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>
          A table's column that tells horizons apart, by its name or by its number from 1.
          Empty: found automatically.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="XColumn" command="SetXColumn" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>
          A table's column of x, by its name or by its number from 1.
          Empty: by the header, or else by the values and their order.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="YColumn" command="SetYColumn" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>
          A table's column of y, by its name or by its number from 1.
          Empty: by the header, or else by the values and their order.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="ZColumn" command="SetZColumn" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>
          A table's column of z, by its name or by its number from 1.
          Empty: by the header, or else by the values and their order.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="NoData" command="SetNoData" number_of_elements="1"
                            default_values="" panel_visibility="advanced">
        <Documentation>
          The z that marks an undefined node, or "none" to keep every height. Empty: the file's own
          mark, or else usual ones such as -9999 where they lie apart from the other heights.
        </Documentation>
      </StringVectorProperty>
      <PropertyGroup label="Tables of Points">
        <Property name="Horizon"/>
        <Property name="HorizonColumn"/>
        <Property name="XColumn"/>
        <Property name="YColumn"/>
        <Property name="ZColumn"/>
      </PropertyGroup>
      <Hints>
        <ReaderFactory extensions="gri fgr irap zmap zmp zycor cps cps3 gxf poi xyz dat tif tiff asc grd dem hgt bil flt"
                       file_description="Kerf horizons"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
