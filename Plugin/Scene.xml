<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="KerfFunctionalScene" class="vtkFunctionalScene" label="Functional Scene">
      <Documentation short_help="Solids typed as expressions.">
        Solids typed as expressions, as input for Cut Cell Mesher and Functional Triangulator.
        What is shown is a coarse preview; the meshers work from the expressions.
      </Documentation>
      <StringVectorProperty name="Text" command="SetText" number_of_elements="1"
                            default_values="# A pillow block. A solid is where its expression is negative.&#10;base = box(-1,-0.4,-0.7, 1,0.4,-0.45)&#10;boss = cylinder(0,-0.3,0, 0,0.3,0, 0.55)&#10;web = box(-0.4,-0.2,-0.6, 0.4,0.2,0)&#10;bolt = cylinder(0,0,-1, 0,0,0, 0.13)&#10;material shaft = cylinder(0,-0.7,0, 0,0.7,0, 0.22)&#10;material bush = cylinder(0,-0.42,0, 0,0.42,0, 0.37)&#10;material housing = difference(union(base, web, boss),&#10;  translate(bolt, -0.74,0,0), translate(bolt, 0.74,0,0))&#10;">
        <Documentation>
          One statement a line: "name = expression", "material name = expression" or
          "bounds xmin ymin zmin xmax ymax zmax". A solid is where its expression is negative,
          and the earlier material wins an overlap.
          Arithmetic: x y z t pi + - * / ^ sqrt abs sin cos tan exp log atan2 min max floor mod.
          Solids: sphere(cx,cy,cz, r), ellipsoid(cx,cy,cz, rx,ry,rz), box(x0,y0,z0, x1,y1,z1),
          cylinder(x0,y0,z0, x1,y1,z1, r), cone(x0,y0,z0, x1,y1,z1, r0,r1), torus(cx,cy,cz, R,r),
          halfspace(nx,ny,nz, d), quadric(ten coefficients).
          Profiles in x and y: polygon(x0,y0, x1,y1, ...), extrude(a, z0,z1), revolve(a) about y.
          Operations: union, intersection, difference, blend(a,b, r), offset(a, d),
          shell(a, thickness), morph(a,b, s), perturb(a, q, k), translate(a, dx,dy,dz),
          rotate(a, ax,ay,az, degrees), scale(a, s), twist(a, degrees_per_unit_z),
          mirror(a, nx,ny,nz), repeat(a, dx,dy,dz).
        </Documentation>
        <Hints>
          <Widget type="multi_line"/>
        </Hints>
      </StringVectorProperty>
      <DoubleVectorProperty name="TimeSpan" command="SetTimeSpan" number_of_elements="2"
                            default_values="0 1" panel_visibility="advanced">
        <Documentation>The first and last time that a scene which uses t offers to an animation.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="TimeRange" information_only="1">
        <TimeRangeInformationHelper/>
        <Documentation>The times on offer; none if the scene does not use t.</Documentation>
      </DoubleVectorProperty>
      <Hints>
        <ShowInMenu category="Kerf" icon=":/Kerf/FunctionalScene.svg"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="KerfSceneReader" class="vtkSceneReader" label="Scene Reader">
      <Documentation short_help="Reads solids in Kerf's scene language.">
        Reads a .kerf file, which holds the same text as Functional Scene.
      </Documentation>
      <StringVectorProperty name="FileName" command="SetFileName" number_of_elements="1"
                            panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>The scene file.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="TimeSpan" command="SetTimeSpan" number_of_elements="2"
                            default_values="0 1" panel_visibility="advanced">
        <Documentation>The first and last time that a scene which uses t offers to an animation.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="TimeRange" information_only="1">
        <TimeRangeInformationHelper/>
        <Documentation>The times on offer; none if the scene does not use t.</Documentation>
      </DoubleVectorProperty>
      <Hints>
        <ReaderFactory extensions="kerf kerf.gz" file_description="Kerf Scenes"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
